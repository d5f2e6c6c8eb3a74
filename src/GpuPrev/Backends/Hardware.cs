using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Backends;

/// <summary>Names this machine, for benchmark results.</summary>
internal static class Hardware
{
    public static string Processor =>
        X86Base.IsSupported && Brand() is { Length: > 0 } name
            ? name
            : $"{RuntimeInformation.ProcessArchitecture} processor";

    public static string Platform => $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";

    /// <summary>An x86 processor spells its name in three leaves of CPUID.</summary>
    private static string Brand()
    {
        const int FirstLeaf = unchecked((int)0x80000002);
        static int[] WordsOf(int leaf) => X86Base.CpuId(leaf, 0) is var (a, b, c, d) ? [a, b, c, d] : [];
        int[] words = [.. Enumerable.Range(FirstLeaf, 3).SelectMany(WordsOf)];
        return System.Text.Encoding.ASCII.GetString(MemoryMarshal.AsBytes<int>(words)).Trim('\0', ' ');
    }
}
