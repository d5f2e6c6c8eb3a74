using System.Text.RegularExpressions;
using GpuPrev.Backends;
using Xunit.Abstractions;

namespace GpuPrev.Tests.Gpu;

/// <summary>AMD's and Intel's own compilers build every kernel's OpenCL, and say what it needs.</summary>
public sealed class VendorCompilerTests(ITestOutputHelper output) : IDisposable
{
    private const string AmdLibraries = "/usr/lib/x86_64-linux-gnu/amdgcn/bitcode";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [FactNeeding(Needs.Time, "clang-15", AmdLibraries)]
    public void No_kernel_spills_on_AMD()
    {
        const string Options =
            $"-x cl -cl-std=CL2.0 -target amdgcn-amd-amdhsa -mcpu=gfx90a -O3 -S -o - --rocm-device-lib-path={AmdLibraries}";
        foreach (KernelId kernel in KernelId.All)
        {
            string assembly = Shell.Run("clang-15", Gpuprev.Words(Options, Source(kernel))).Expect().Output;
            int scratchBytes = Figure(assembly, @"\.private_segment_fixed_size:");
            int registers = Figure(assembly, @"\.vgpr_count:");
            output.WriteLine($"{kernel}: {registers} vector registers, {scratchBytes} bytes of scratch");
            Assert.Equal(0, scratchBytes);
        }
    }

    [FactNeeding(Needs.Time, "ocloc")]
    public void Only_the_largest_kernels_spill_on_Intel()
    {
        string[] large =
        [
            "ChainKernel-Double",
            "ExactKernelBlaker-Double",
            "ExactKernelSterne-Double",
            "HamiltonianKernelMultitestDensity-Double",
            "HamiltonianKernelRegressionDensityBinomial-Double",
            "HamiltonianKernelRegressionDensityBinomial-Single",
            "HamiltonianKernelRegressionDensityPooled-Double",
            "HamiltonianKernelRegressionDensityPooled-Single",
            "KnotKernel-Double",
            "MeldedKernel-Double",
            "NodeKernel-Double",
            "PoolConditionalKernel-Double",
            "SpanKernel-Double",
        ];
        List<string> spilling = [];
        foreach (KernelId kernel in KernelId.All)
        {
            string[] options = Gpuprev.Words(
                "compile -device skl -options -cl-std=CL2.0 -out_dir",
                _scratch.Folder,
                "-file",
                Source(kernel)
            );
            string log = Shell.Run("ocloc", options).Expect().Output;
            string name = kernel.ToString();
            int spills = log.Contains("spilled") ? Figure(log, "spilled around") : 0;
            output.WriteLine($"{name}: {spills} registers spilled");
            if (spills > (large.Contains(name) ? 150 : 0))
            {
                spilling.Add($"{name}: {spills}");
            }
        }

        Assert.Empty(spilling);
    }

    private static int Figure(string text, string label) =>
        int.Parse(Regex.Match(text, $@"{label}\s*(\d+)").Groups[1].Value, null);

    private string Source(KernelId kernel) => _scratch.Write("kernel.cl", OpenClText.Of(kernel));
}
