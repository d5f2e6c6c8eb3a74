using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Cli;

/// <summary>Names this machine, for benchmark results.</summary>
internal static class Hardware
{
    public static string Processor
    {
        get
        {
            int[] brand = !X86Base.IsSupported ? [] : [.. Enumerable.Range(2, 3).Select(leaf => X86Base.CpuId(int.MinValue + leaf, 0)).SelectMany(words => new[] { words.Eax, words.Ebx, words.Ecx, words.Edx })];
            return System.Text.Encoding.ASCII.GetString(MemoryMarshal.AsBytes<int>(brand)).Trim('\0', ' ') is { Length: > 0 } name ? name : $"{RuntimeInformation.ProcessArchitecture} processor";
        }
    }

    public static string Platform => $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";
}
