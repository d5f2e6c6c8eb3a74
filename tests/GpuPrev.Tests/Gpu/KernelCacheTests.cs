using GpuPrev.Backends;
using GpuPrev.Backends.Cuda;
using GpuPrev.Kernels.Intervals;
using GpuPrev.StandIn;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Gpu;

public sealed class KernelCacheTests : IDisposable
{
    private const string OneRow =
        "estimate --positive 4 --tested 130 --se 0.9 --sp 0.99 --method wilson --backend cuda";
    private static readonly KernelId Wilson = new(typeof(WilsonKernel), Precision.Double);

    private readonly Scratch _scratch = new();
    private int _compilations;

    private string[] Entries => Directory.GetFiles(_scratch.Folder, "*", SearchOption.AllDirectories);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_kernel_is_compiled_once_and_kept_under_its_version_and_target()
    {
        Assert.Equal(Get(Wilson), Get(Wilson));
        Assert.Equal(1, _compilations);
        Assert.Matches($@"{Release.Version}-\w{{16}}.sm_50.WilsonKernel-Double\.ptx$", Assert.Single(Entries));
        Assert.Contains(".target sm_50\n", Workshop.Ptx(Wilson));
    }

    [Theory]
    [InlineData("emptied")]
    [InlineData("cut")]
    [InlineData("changed")]
    [InlineData("another's")]
    public void A_damaged_entry_is_compiled_again_and_replaced(string damage)
    {
        string text = Get(Wilson);
        string entry = Entries.Single();
        string whole = File.ReadAllText(entry);
        Get(new(typeof(WaldKernel), Precision.Double));
        File.WriteAllText(
            entry,
            damage switch
            {
                "emptied" => "",
                "cut" => whole[..^3],
                "changed" => whole.Replace("line", "lime"),
                _ => File.ReadAllText(Entries.Single(other => other != entry)),
            }
        );
        Assert.Equal(text, Get(Wilson));
        Assert.Equal(whole, File.ReadAllText(entry));
    }

    /// <summary>A file in the folder's place refuses even root.</summary>
    [FactNeeding("clang")]
    public void A_cache_that_cannot_be_written_changes_no_result()
    {
        Outcome blocked = RunWith(new CudaStandIn { KernelCache = _scratch.Write("home", "") }.Variables, OneRow)
            .Expect();
        Assert.Equal(RunWith(new CudaStandIn().Variables, OneRow).Output, blocked.Output);
        Assert.Empty(blocked.Error);
    }

    [FactNeeding("clang")]
    public async Task Processes_at_once_leave_one_whole_entry_with_the_same_text_and_compile_nothing_else()
    {
        Outcome Run() => RunWith(new CudaStandIn { KernelCache = _scratch.Folder }.Variables, OneRow).Expect();
        Outcome[] outcomes = await Task.WhenAll(Task.Run(Run), Task.Run(Run), Task.Run(Run));
        Assert.Single(outcomes.DistinctBy(outcome => outcome.Output));
        Assert.Equal(PtxText.Of(Wilson), Get(Wilson));

        DateTime written = File.GetLastWriteTimeUtc(Assert.Single(Entries));
        Run();
        Assert.Equal(written, File.GetLastWriteTimeUtc(Entries.Single()));
    }

    private string Get(KernelId kernel) => new KernelCache(_scratch.Folder).GetOrAdd(kernel, _ =>
        {
            _compilations++;
            return $"// {kernel}\na line\n";
        });
}
