using System.Security.Cryptography;
using System.Text;

namespace GpuPrev.StandIn;

/// <summary>Turns one kernel's PTX into a library for the host, which exports <c>run_thread</c>.</summary>
internal static class PtxCompiler
{
    /// <summary>PTX's integers wrap, and NVIDIA's assembler fuses a product with a sum wherever it can.</summary>
    private static readonly string[] Options =
    [
        "-fwrapv",
        "-ffp-contract=fast",
        "-fno-math-errno",
        "-march=native",
        "-lm",
        "-Wl,--no-undefined",
    ];

    /// <returns>The library's path, within <paramref name="cache"/>.</returns>
    /// <exception cref="NotSupportedException">The PTX holds something that is not known here.</exception>
    public static string Compile(string ptx, string cache, bool profiles = false)
    {
        string source = CTranslation.Of(PtxKernel.Parse(ptx), profiles);
        string name = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(source)));
        string library = Path.Combine(cache, $"{name}.so");
        if (!File.Exists(library))
        {
            Clang.Build(source, library, Options);
        }

        return library;
    }
}
