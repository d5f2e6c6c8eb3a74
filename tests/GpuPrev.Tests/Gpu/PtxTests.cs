using System.Text.RegularExpressions;
using GpuPrev.Backends;
using GpuPrev.Kernels;
using ILGPU.Runtime.Cuda;
using Xunit.Abstractions;

namespace GpuPrev.Tests.Gpu;

public partial class PtxTests(ITestOutputHelper output)
{
    private static readonly Dictionary<
        string,
        (CudaArchitecture Architecture, CudaInstructionSet InstructionSet)
    > Targets = new()
    {
        ["sm_60"] = (CudaArchitecture.SM_60, CudaInstructionSet.ISA_64),
        ["sm_75"] = (CudaArchitecture.SM_75, CudaInstructionSet.ISA_70),
        ["sm_86"] = (CudaArchitecture.SM_86, CudaInstructionSet.ISA_75),
        ["sm_90"] = (CudaArchitecture.SM_90, CudaInstructionSet.ISA_80),
    };

    public static TheoryData<string> Architectures => [.. Targets.Keys];

    [Theory]
    [MemberData(nameof(Architectures))]
    public void Every_kernel_compiles_to_PTX_in_registers_with_no_calls(string target)
    {
        Assert.True(KernelCatalog.All.Count >= 16);
        foreach (var (kernel, precision) in KernelCatalog.All)
        {
            string ptx = Ptx(kernel, precision, target);
            string name = KernelCatalog.Name(kernel, precision);

            // ILGPU writes no target above sm_80, and leaves newer cards to the driver's compiler.
            Assert.Contains($".target {new[] { target, "sm_80" }.Min(StringComparer.Ordinal)}", ptx);
            Assert.False(ptx.Contains(".local"), $"{name} uses local memory");
            Assert.False(Call().IsMatch(ptx), $"{name} calls a function");
            Assert.False(HasCordic(ptx), $"{name} uses CORDIC");
            if (precision == Precision.Single && kernel.IsAssignableTo(typeof(IVectorKernel)))
            {
                Assert.False(
                    DoubleInstruction().IsMatch(ptx),
                    $"{name} has double arithmetic: {DoubleInstruction().Match(ptx)}"
                );
                Assert.Contains("lg2.approx", ptx);
            }
        }
    }

    [Fact]
    public void The_checks_find_what_they_look_for()
    {
        string ptx = Ptx(typeof(NaiveKernel), Precision.Single, "sm_86");
        Assert.True(HasCordic(ptx));
        Assert.Matches(DoubleInstruction(), ptx);
        Assert.Matches(Call(), ptx);
        Assert.Contains(".local", ptx);
    }

    /// <summary>ptxas comes with NVIDIA's toolkit only, so this is the one test that CI may skip.</summary>
    [PtxasFact]
    public void The_PTX_assembles_and_the_single_precision_samplers_do_not_spill()
    {
        using var scratch = new Scratch();
        foreach (var (kernel, precision) in KernelCatalog.All)
        {
            var outcome = Shell
                .Run(
                    "ptxas",
                    "-v",
                    "-arch=sm_86",
                    scratch.Write("kernel.ptx", Ptx(kernel, precision, "sm_86")),
                    "-o",
                    scratch["kernel.cubin"]
                )
                .Expect();
            string[] usage = [.. Usage().Matches(outcome.Error + outcome.Output).Select(match => match.Value)];
            output.WriteLine($"{KernelCatalog.Name(kernel, precision)}: {string.Join(", ", usage)}");
            Assert.True(
                precision == Precision.Double
                    || !kernel.IsAssignableTo(typeof(IVectorKernel))
                    || usage.Contains("0 bytes spill stores")
            );
        }
    }

    private static string Ptx(Type kernel, Precision precision, string target) =>
        KernelCatalog.Ptx(kernel, precision, Targets[target].Architecture, Targets[target].InstructionSet);

    /// <summary>ILGPU.Algorithms unrolls CORDIC over a table that begins with artanh(1/2) = 0.5493...</summary>
    private static bool HasCordic(string ptx) => ptx.Contains("0d3FE193EA7AAD03", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^\s*[a-z][\w.]*\.f64\b.*$", RegexOptions.Multiline)]
    private static partial Regex DoubleInstruction();

    [GeneratedRegex(@"^\s*call\b", RegexOptions.Multiline)]
    private static partial Regex Call();

    [GeneratedRegex(@"\d+ registers|\d+ bytes spill \w+")]
    private static partial Regex Usage();

    internal readonly struct NaiveKernel(int offset) : IKernel
    {
        public void Run<T, TMemory>(TMemory memory, int index)
            where T : unmanaged, GpuPrev.Kernels.Lanes.ILane<T>
            where TMemory : struct, IMemory
        {
            double[] local = new double[8];
            local[index & 7] = Math.Log(memory.Doubles(index));
            memory.Doubles(index) = Twice(local[offset]);
        }

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        private static double Twice(double value) => value + value;
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class PtxasFactAttribute : FactAttribute
    {
        public PtxasFactAttribute() => Skip = Needs.Find("ptxas") is null ? "ptxas is absent" : null;
    }
}
