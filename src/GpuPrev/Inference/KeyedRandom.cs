using System.Runtime.CompilerServices;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Inference;

/// <summary>
/// The kernels' generator, for the host. Its stream is fixed by a seed and some values, in every release.
/// </summary>
internal sealed class KeyedRandom
{
    private RandomStream<SingleLane> _stream;
    private double? _spareNormal;

    public KeyedRandom(long seed, params ReadOnlySpan<double> values)
    {
        Span<int> key = stackalloc int[4];
        StreamKey.Write(seed, values, key);
        _stream = new(
            SingleLane.WordsFrom(key[0]),
            SingleLane.WordsFrom(key[1]),
            SingleLane.WordsFrom(key[2]),
            SingleLane.WordsFrom(key[3])
        );
    }

    /// <summary>Strictly between 0 and 1, with 52 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Uniform() => ((((ulong)Word() << 20) | (Word() >> 12)) + 0.5) / (1UL << 52);

    /// <summary>A place in <paramref name="weights"/>, drawn in proportion to them.</summary>
    public int Pick(double[] weights)
    {
        int chosen = 0;
        double rest = (weights.Sum() * Uniform()) - weights[0];
        while (rest > 0 && chosen < weights.Length - 1)
        {
            chosen++;
            rest -= weights[chosen];
        }

        return chosen;
    }

    /// <summary>By Box and Muller's transform.</summary>
    public double Normal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        double radius = Math.Sqrt(-2 * Math.Log(Uniform()));
        (double sine, double cosine) = Math.SinCos(2 * Math.PI * Uniform());
        _spareNormal = radius * sine;
        return radius * cosine;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Word() => Unsafe.BitCast<SingleLane, uint>(_stream.NextWord());
}
