using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using GpuPrev.Backends;
using GpuPrev.Backends.Cuda;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Posterior;
using GpuPrev.StandIn;

namespace GpuPrev.Tests.Gpu;

/// <summary>The text that the driver is given.</summary>
public partial class PtxTests
{
    [Fact]
    public void Every_kernel_compiles_to_PTX_in_registers_with_no_calls()
    {
        Assert.True(KernelId.All.Count() >= 46);
        foreach (KernelId kernel in KernelId.All)
        {
            string ptx = Workshop.Ptx(kernel);
            Assert.Contains(".maxntid 128", ptx);
            Assert.False(ptx.Contains(".local"), $"{kernel} uses local memory");
            Assert.False(Call().IsMatch(ptx), $"{kernel} calls a function");
            Assert.False(HasCordic(ptx), $"{kernel} uses CORDIC");
            if (kernel.Precision == Precision.Single && kernel.Kernel.IsAssignableTo(typeof(IVectorKernel)))
            {
                Assert.False(
                    DoubleInstruction().IsMatch(ptx),
                    $"{kernel} has double arithmetic: {DoubleInstruction().Match(ptx)}"
                );
                Assert.Matches(@"(lg2|ex2)\.approx", ptx);
            }
        }
    }

    /// <summary>The driver copies as many bytes as the PTX declares, whatever the host's struct has.</summary>
    [Fact]
    public void Every_kernels_arguments_have_the_same_size_on_the_host_and_in_the_PTX() =>
        Assert.All(KernelId.All, kernel =>
            Assert.Equal(
                [4, 16, 16, 16, 4, RuntimeHelpers.SizeOf(kernel.Kernel.TypeHandle)],
                PtxKernel.Parse(Workshop.Ptx(kernel)).Parameters.Values.Select(place => place.Bytes)
            )
        );

    [Fact]
    public void A_kernels_text_does_not_depend_on_what_was_compiled_before()
    {
        KernelId[] kernels =
        [
            new(typeof(KnotKernel), Precision.Double),
            new(typeof(ConditionalKernel), Precision.Double),
            new(typeof(ChainKernel), Precision.Single),
        ];
        Assert.Equal(kernels.Select(PtxText.Of).ToArray(), kernels.Reverse().Select(PtxText.Of).Reverse());
    }

    [Fact]
    public void The_checks_find_what_they_look_for()
    {
        string ptx = PtxText.Of(new(typeof(NaiveKernel), Precision.Single));
        Assert.True(HasCordic(ptx));
        Assert.Matches(DoubleInstruction(), ptx);
        Assert.Matches(Call(), ptx);
        Assert.Contains(".local", ptx);
    }

    /// <summary>ILGPU.Algorithms unrolls CORDIC over a table that begins with artanh(1/2) = 0.5493...</summary>
    private static bool HasCordic(string ptx) => ptx.Contains("0d3FE193EA7AAD03", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^\s*[a-z][\w.]*\.f64\b.*$", RegexOptions.Multiline)]
    private static partial Regex DoubleInstruction();

    [GeneratedRegex(@"^\s*call\b", RegexOptions.Multiline)]
    private static partial Regex Call();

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

        [MethodImpl(MethodImplOptions.NoInlining)]
        private static double Twice(double value) => value + value;
    }
}
