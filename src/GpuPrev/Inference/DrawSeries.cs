using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpuPrev.Inference;

/// <summary>
/// One quantity's draws. Those of thousands of effects are kept in single precision, which halves a fit's memory.
/// </summary>
internal sealed class DrawSeries
{
    private readonly double[]? _doubles;
    private readonly float[] _singles = [];

    public DrawSeries(double[] values) => _doubles = values;

    public DrawSeries(int length, bool isCompact)
    {
        _doubles = isCompact ? null : new double[length];
        _singles = isCompact ? new float[length] : [];
    }

    public bool IsCompact => _doubles is null;

    /// <summary>The draws of a compact series.</summary>
    public ReadOnlySpan<float> Singles => _singles;

    public int Length => _doubles?.Length ?? _singles.Length;

    public double this[int draw]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _doubles is null ? _singles[draw] : _doubles[draw];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (_doubles is null)
            {
                _singles[draw] = (float)value;
            }
            else
            {
                _doubles[draw] = value;
            }
        }
    }

    public ReadOnlySpan<double> AsSpan() => _doubles ?? ToArray();

    public double[] ToArray()
    {
        double[] values = GC.AllocateUninitializedArray<double>(Length);
        Read(0, values);
        return values;
    }

    /// <summary>Copies the draws from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int first, Span<double> values)
    {
        for (int draw = 0; draw < values.Length; draw++)
        {
            values[draw] = this[first + draw];
        }
    }

    /// <summary>Sets some draws, from every so many values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int first, int count, ReadOnlySpan<double> values, int stride = 1)
    {
        for (int draw = 0; draw < count; draw++)
        {
            this[first + draw] = values[draw * stride];
        }
    }

    /// <summary>Makes each draw so many times itself, plus so many times another series'.</summary>
    public void Add(DrawSeries other, double weight, double ownWeight = 1)
    {
        switch (_doubles, other._doubles)
        {
            case (null, null):
                Add(_singles, other._singles, weight, ownWeight);
                break;
            case (null, { } others):
                Add(_singles, others, weight, ownWeight);
                break;
            case ({ } own, null):
                Add(own, other._singles, weight, ownWeight);
                break;
            case ({ } own, { } others):
                Add(own, others, weight, ownWeight);
                break;
        }
    }

    /// <summary>Only some of the draws.</summary>
    public DrawSeries At(int[] draws)
    {
        var some = new DrawSeries(draws.Length, IsCompact);
        for (int place = 0; place < draws.Length; place++)
        {
            some[place] = this[draws[place]];
        }

        return some;
    }

    public DrawSeries Select(Converter<double, double> transform) => new(Array.ConvertAll(ToArray(), transform));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<TOwn, TOther>(TOwn[] own, TOther[] others, double weight, double ownWeight)
        where TOwn : INumber<TOwn>
        where TOther : INumber<TOther>
    {
        for (int draw = 0; draw < own.Length; draw++)
        {
            double sum =
                (ownWeight * double.CreateTruncating(own[draw])) + (weight * double.CreateTruncating(others[draw]));
            own[draw] = TOwn.CreateTruncating(sum);
        }
    }
}
