using System.Buffers.Binary;
using System.IO.Hashing;

namespace GpuPrev.Inference;

/// <summary>
/// The key of a random stream: a hash of the seed and of the values that define the problem, never of its position.
/// </summary>
internal static class StreamKey
{
    public static void Write(long seed, ReadOnlySpan<double> values, Span<int> key)
    {
        UInt128 hash = XxHash128.HashToUInt128(System.Runtime.InteropServices.MemoryMarshal.AsBytes(values), seed);
        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128LittleEndian(bytes, hash);
        System.Runtime.InteropServices.MemoryMarshal.Cast<byte, int>(bytes).CopyTo(key);
    }
}
