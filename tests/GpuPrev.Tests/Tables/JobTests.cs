using GpuPrev.Reports;
using GpuPrev.Tables;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

/// <summary>The jobs as a C# program calls them, with no command line.</summary>
public sealed class JobTests : IDisposable
{
    private const string Flags = "--se 103/122 --sp 399/401";

    private static readonly string Regions = Repository.Example("regions.csv");
    private static readonly Proportion Sensitivity = Proportion.FromCounts(103, 122);
    private static readonly Proportion Specificity = Proportion.FromCounts(399, 401);
    private static readonly Terminal Quiet = new(() => Stream.Null, () => Stream.Null, () => TextWriter.Null);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_estimate_job_writes_what_the_command_writes()
    {
        Assert.Equal(JobOutcome.Done, Estimate("out.csv").Run(Quiet));
        Assert.Equal(Run($"estimate {Flags}", Regions).Expect().Output, Written("out.csv"));
    }

    [Fact]
    public void A_hierarchy_job_writes_what_the_command_writes()
    {
        new HierarchyJob(new(Regions))
        {
            Sensitivity = Sensitivity,
            Specificity = Specificity,
            Output = _scratch["out.csv"],
        }.Run(Quiet);
        Assert.Equal(Run($"hierarchy {Flags}", Regions).Expect().Output, Written("out.csv"));
    }

    [Fact]
    public void A_study_job_writes_what_the_command_writes()
    {
        string study = Repository.Example("study.yaml");
        new StudyJob(StudyJob.Load(study)) { Output = _scratch["job"] }.Run(Quiet);
        Run("simulate", study, "-o", _scratch["command"]).Expect();
        SameFiles(_scratch["command"], _scratch["job"]);
    }

    [Fact]
    public void A_report_shows_the_rows()
    {
        Estimate("out.csv", report: new HtmlReport(_scratch["report.html"])).Run(Quiet);
        Assert.Contains("Greyhills", Written("report.html"));
    }

    [Fact]
    public void A_jobs_shards_merge_with_the_options_that_it_was_given()
    {
        var options = new EstimateOptions
        {
            Methods = [Method.Bayes, Method.Sterne],
            Level = 0.9,
            Threshold = 0.02,
            NullPrevalence = 0.05,
            Seed = 7,
        };
        Estimate("whole.csv", options).Run(Quiet);
        Estimate("1.shard", options, new Shard(1, 2)).Run(Quiet);
        Estimate("2.shard", options, new Shard(2, 2)).Run(Quiet);
        new MergeJob([_scratch["1.shard"], _scratch["2.shard"]]) { Output = _scratch["merged.csv"] }.Run(Quiet);
        Assert.Equal(Written("whole.csv"), Written("merged.csv"));
    }

    [Fact]
    public void Shards_of_jobs_with_different_options_are_refused()
    {
        Estimate("1.shard", new() { Level = 0.9 }, new Shard(1, 2)).Run(Quiet);
        Estimate("2.shard", new() { Level = 0.8 }, new Shard(2, 2)).Run(Quiet);
        var merge = new MergeJob([_scratch["1.shard"], _scratch["2.shard"]]) { Output = _scratch["merged.csv"] };
        Assert.Contains("foreign", Assert.ThrowsAny<Exception>(() => merge.Run(Quiet)).Message);
    }

    [Fact]
    public void A_job_without_the_tests_figures_is_refused()
    {
        var job = new EstimateJob(new(Regions)) { Output = _scratch["out.csv"] };
        Assert.Contains(
            "sensitivity and specificity are needed",
            Assert.Throws<UsageException>(() => job.Run(Quiet)).Message
        );
    }

    [Fact]
    public void An_impossible_row_shows_in_the_outcome()
    {
        var job = new EstimateJob(new(_scratch.Write("in.csv", "positive,tested\n4,130\n11,10\n")))
        {
            Sensitivity = 0.9,
            Specificity = 0.99,
            Output = _scratch["out.csv"],
        };
        Assert.Equal(JobOutcome.DoneWithBadResults, job.Run(Quiet));
    }

    private string Written(string name) => File.ReadAllText(_scratch[name]);

    private EstimateJob Estimate(
        string output,
        EstimateOptions options = null,
        Shard shard = null,
        Report report = null
    ) =>
        new(new(Regions))
        {
            Sensitivity = Sensitivity,
            Specificity = Specificity,
            Options = options ?? new(),
            Shard = shard,
            Report = report,
            Output = _scratch[output],
        };
}
