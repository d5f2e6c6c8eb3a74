using GpuPrev.Backends;
using GpuPrev.Kernels.Posterior;
using GpuPrev.Tables;
using GpuPrev.Tables.Reading;
using GpuPrev.Tests.Gpu;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Studies;

public sealed class RecoveryTests : IDisposable
{
    public const string Text =
        "version: 1\nprevalence: uniform(0, 1)\nse: 0.85\nsp: 0.95\nn: 200\nn_se: 100\nn_sp: 100\nsets: 45\n"
        + "replicates: 700\nmethods: [blaker, bayes]\ness: 500\n";

    private readonly Scratch _scratch = new();
    private readonly string _study;

    public RecoveryTests() => _study = _scratch.Write("study.yaml", Text);

    private string Checkpoint => _scratch["run/run.checkpoint"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_run_killed_at_random_moments_ends_with_the_same_bytes()
    {
        var random = new Random(4);
        long Length() => File.Exists(Checkpoint) ? new FileInfo(Checkpoint).Length : 0;
        for (int kill = 0; kill < 5; kill++)
        {
            long wanted = Length() + random.Next(kill == 0 ? 1 : 250_000);
            using var process = Start("simulate --threads 1", _study, "-o", _scratch["run"]);
            SpinWait.SpinUntil(() => Length() > wanted || process.HasExited, TimeSpan.FromMinutes(2));
            Thread.Sleep(random.Next(20));
            process.Kill();
            process.WaitForExit();
        }

        Assert.Contains("resuming", Finish().Error);
    }

    [Theory]
    [InlineData(20, "begins again")]
    [InlineData(700_000, "done again")]
    public void A_damaged_checkpoint_is_mended(int position, string message)
    {
        byte[] bytes = LeaveCheckpoint();
        bytes[position] ^= 1;
        File.WriteAllBytes(Checkpoint, bytes);
        Assert.Contains(message, Finish().Error);
    }

    [Fact]
    public void A_changed_study_or_seed_is_refused()
    {
        byte[] bytes = LeaveCheckpoint();
        Assert.Contains(
            "its n is 200, not 201",
            Run("simulate", _scratch.Write("other.yaml", Text.Replace("n: 200", "n: 201")), "-o", _scratch["run"])
                .Expect(2)
                .Error
        );
        Assert.Contains(
            "its seed is 1, not 2",
            Run("simulate --seed 2", _study, "-o", _scratch["run"]).Expect(2).Error
        );
        Assert.Equal(bytes, File.ReadAllBytes(Checkpoint));
    }

    [Fact]
    public void A_changed_comment_does_not_prevent_resuming()
    {
        LeaveCheckpoint();
        File.AppendAllText(_study, "# a remark\n");
        Assert.Contains("resuming", Finish().Error);
    }

    /// <summary>The disk is a small file system in a mount namespace of the test's own.</summary>
    [FactNeeding("unshare", Needs.Root)]
    public void A_full_disk_fails_cleanly_and_loses_nothing()
    {
        const string Script =
            "mkdir small && mount -t tmpfs -o size=600k tmpfs small && { dotnet \"$0\" simulate study.yaml "
            + "-o small; code=$?; cp -r small run; exit $code; }";
        var outcome = Shell
            .Finish(Shell.Start("unshare", ["-m", "sh", "-c", Script, Gpuprev.Assembly], _scratch.Folder))
            .Expect(1);
        Assert.Contains("No space left", outcome.Error);
        Assert.Equal([Checkpoint], Directory.GetFiles(_scratch["run"]));
        Assert.Matches("where [1-9][0-9]* parts are done", Finish().Error);
    }

    [Fact]
    public void Shards_of_a_study_merge_into_the_one_machine_run()
    {
        Run("simulate --data-sets parquet", _study, "-o", _scratch["whole"]).Expect();
        Assert.All(Words("3/3 1/3 2/3"), shard =>
            Run($"simulate --shard {shard}", _study, "-o", _scratch["run"]).Expect()
        );
        Run("merge --data-sets parquet", _scratch["run"], "-o", _scratch["run"]).Expect();
        SameFiles(_scratch["whole"], _scratch["run"]);
        Assert.Contains("complete already", Run("simulate --shard 2/3", _study, "-o", _scratch["run"]).Expect().Error);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    public void Shards_of_a_table_merge_into_the_one_machine_run(string format)
    {
        string input = _scratch.Write(
            "in.csv",
            "Title\nname;positive;tested;people\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 5000)
                        .Select(row => $"é {row};{(row == 7 ? "x1" : row % 40)};1.{row % 900:000};{row}\n")
                )
        );
        string[] job = Words("estimate --se 45/50 --sp 98/100 --method sterne,bayes --ess 100 --weight people", input);
        Call([.. job, "-o", _scratch["whole." + format]]).Expect(3);
        string[] shards = [_scratch["2.shard"], _scratch["1.shard"]];
        Call([.. job, "--shard", "1/2", "-o", shards[1]]).Expect();
        Call([.. job, "--shard", "2/2", "-o", shards[0]]).Expect();

        // The second shard is interrupted, and resumes.
        File.WriteAllBytes(shards[0] + ".checkpoint", File.ReadAllBytes(shards[0])[..^30_000]);
        File.Delete(shards[0]);
        Assert.Contains("2 parts are done", Call([.. job, "--shard", "2/2", "-o", shards[0]]).Expect().Error);
        Call(["merge", .. shards, "-o", _scratch["merged." + format]]).Expect(3);
        Assert.All(Words(". .totals."), middle =>
            Assert.Equal(
                File.ReadAllBytes(_scratch["whole" + middle + format]),
                File.ReadAllBytes(_scratch["merged" + middle + format])
            )
        );
    }

    [Fact]
    public void Merge_names_every_missing_repeated_foreign_and_damaged_shard()
    {
        string Shard(string name, string flags)
        {
            Run($"estimate --sp 0.99 {flags}", Repository.Example("regions.csv"), "-o", _scratch[name]).Expect();
            return _scratch[name];
        }

        string[] shards =
        [
            Shard("a", "--se 0.9 --shard 1/4"),
            Shard("b", "--se 0.9 --shard 1/4"),
            Shard("c", "--se 0.8 --shard 2/4"),
            Shard("d", "--se 0.9 --shard 3/4"),
            _study,
        ];
        File.WriteAllBytes(shards[3], File.ReadAllBytes(shards[3])[..^20]);
        string error = Call(["merge", .. shards, "-o", _scratch["out.csv"]]).Expect(2).Error;
        Assert.All(
            [
                "shard 1/4 is repeated",
                "c' is foreign: its --se is 0.8, not 0.9",
                "d', shard 3/4, is unfinished or damaged",
                "yaml' is foreign",
                "missing: shard 2/4, 3/4, 4/4",
            ],
            phrase => Assert.Contains(phrase, error)
        );
        Assert.False(File.Exists(_scratch["out.csv"]));
    }

    /// <summary>These files were written by the first release, and are never to be made again.</summary>
    [Fact]
    public void Format_1_still_opens()
    {
        string Stored(string name) => Repository.Data(Path.Combine("format-1", name));
        static void AssertHolds(List<Row> expected, List<Row> actual)
        {
            // The stored summary's errors count the differences between grid points as chance. StudyErrorTests holds
            // the right ones.
            string[] columns = [.. expected[0].Columns.Except(["coverage_mcse", "length_mcse"])];
            string Cells(Row row) => string.Join(' ', columns.Select(column => row[column]));
            Assert.Equal(expected.Select(Cells), actual.Select(Cells));
        }

        AssertHolds(Row.Read(Stored("estimate.csv")), Run("merge", Stored("estimate.shard")).Expect(3).Rows);
        AssertHolds(Row.Read(Stored("summary.csv")), Run("merge", Stored("study.shard")).Expect().Rows);
        Directory.CreateDirectory(_scratch["run"]);
        File.WriteAllBytes(Checkpoint, File.ReadAllBytes(Stored("study.shard"))[..^12]);
        Assert.Contains(
            "where 1 parts are done",
            Run("simulate", Stored("study.yaml"), "-o", _scratch["run"]).Expect().Error
        );
        AssertHolds(Row.Read(Stored("summary.csv")), Row.Read(_scratch["run/summary.csv"]));
    }

    /// <summary>Nor are these. Only a shard of estimates differs from format 1, by its marked totals.</summary>
    [Fact]
    public void Format_2_still_opens()
    {
        string Stored(string name) => Repository.Data(Path.Combine("format-2", name));
        Outcome merged = Run("merge --totals", _scratch["totals.csv"], Stored("estimate.shard")).Expect();
        Assert.Equal(File.ReadAllText(Stored("estimate.csv")), merged.Output);
        Assert.Equal((0.275 - 0.01) / 0.89, Row.Read(_scratch["totals.csv"])[0].Number("estimate"), 1e-12);
    }

    [Fact]
    public void A_checkpoint_of_format_2_is_finished_in_the_current_one()
    {
        string input = _scratch.Write(
            "rows.csv",
            $"positive,tested\n{string.Concat(Enumerable.Range(0, 1100).Select(row => $"{row % 40},100\n"))}"
        );
        string[] job = Words("estimate --se 0.9 --sp 0.99", input);
        File.Copy(Repository.Data("format-2/estimate.checkpoint"), _scratch["rows.shard.checkpoint"]);

        Outcome resumed = Call([.. job, "--shard", "1/1", "-o", _scratch["rows.shard"]]).Expect();

        Assert.Contains("1 parts are done", resumed.Error);
        Assert.Equal(Call(job).Output, Run("merge", _scratch["rows.shard"]).Expect().Output);
    }

    /// <summary>It differs from format 2 by each result's notices.</summary>
    [Fact]
    public void Format_3_still_opens()
    {
        string Stored(string name) => Repository.Data(Path.Combine("format-3", name));
        Outcome merged = Run("merge --totals", _scratch["totals.csv"], Stored("estimate.shard")).Expect(3);
        Row total = Row.Read(_scratch["totals.csv"])[0];
        Assert.Equal(File.ReadAllText(Stored("estimate.csv")), merged.Output);
        Assert.Equal((0.275 - 0.01) / 0.89, total.Number("estimate"), 1e-12);
    }

    [Fact]
    public void A_checkpoint_whose_rows_were_numbered_otherwise_is_not_resumed()
    {
        var rows = new RowChunk();
        rows.AddRow(["1", "10"], line: 2);
        rows.AddRow(["2", "10"], line: 3);
        bool Resume(long lastLineDone)
        {
            using var table = new TableReader(
                new BufferedSource(rows),
                new(["positive", "tested"], Line: 1),
                [],
                new(new("-"), Terminal.OfConsole())
            );
            return new ShardSelector(table, new(1, 1), rowsDone: 1) { LastLineDone = lastLineDone }.Read(
                new(),
                most: 10
            );
        }

        Assert.True(Resume(lastLineDone: 2));
        Assert.Throws<InvalidDataException>(() => Resume(lastLineDone: 3));
    }

    /// <summary>
    /// A resumed run bundles its parts otherwise, so this shows that no result depends on its bundle.
    /// </summary>
    [Fact]
    public void A_GPU_scores_many_parts_at_once_and_resumes_from_any()
    {
        int launches = 0;
        Executor Open() =>
            new WatchedExecutor { OnLaunch = launch => launches += launch.Kernel == typeof(CopyTableKernel) ? 1 : 0 };
        var study = Study.Parse(
            "version: 1\nprevalence: uniform(0, 1)\nse: 0.9\nsp: 0.9\nn: 100\nn_se: 100\nn_sp: 100\nsets: 5\nreplicates: 1000\nmethods: [bayes]\ness: 500"
        );
        StudyOptions options = new StudyOptions { Checkpoint = _scratch["gpu.checkpoint"] }.On(Open);
        Prevalence.Simulate(study, options);
        Assert.InRange(launches, 1, 2);

        byte[] whole = File.ReadAllBytes(options.Checkpoint);
        File.WriteAllBytes(options.Checkpoint, whole[..(whole.Length / 2)]);
        Prevalence.Simulate(study, options);
        Assert.Equal(whole, File.ReadAllBytes(options.Checkpoint));
    }

    [FactNeeding(Needs.Time, "slurmctld", "slurmd", "sbatch", "unshare", "ip", Needs.Root)]
    public void A_real_Slurm_runs_the_array_and_its_merge_through_a_cancellation_and_a_requeue()
    {
        _scratch.Write(
            "it's a \"study\" $(x).yaml",
            Text.Replace("ess: 500", "ess: 30000").Replace("sets: 45", "sets: 30")
        );
        File.Copy(Repository.Example("regions.csv"), _scratch["my regions.csv"]);
        string script = Path.Combine(Repository.Root, "tests", "GpuPrev.Tests", "Studies", "slurm.sh");
        Shell.Finish(Shell.Start("unshare", ["-n", "bash", script, Gpuprev.Assembly], _scratch.Folder)).Expect();
        SameFiles(_scratch["whole"], _scratch["out 'a' %j"]);
        Assert.Equal(File.ReadAllBytes(_scratch["whole.csv"]), File.ReadAllBytes(_scratch["my out.csv"]));
    }

    [Fact]
    public void The_script_can_be_printed_and_passes_options_on()
    {
        string script = Run(
                "simulate flor-2020 --slurm 8 --partition gpu --gpus a100:1 --sbatch=--account=lab --print-script -o",
                _scratch["run"]
            )
            .Expect()
            .Output;
        Assert.All(Words("--array=1-8 --partition=gpu --gres=gpu:a100:1 --account=lab --dependency="), word =>
            Assert.Contains(word, script)
        );
        Assert.False(Directory.Exists(_scratch["run"]));
    }

    [Theory]
    [InlineData("--partition big", "$(submit_merge --partition=big)")]
    [InlineData("--partition gpu --gpus 1", "$(submit_merge || submit_merge --partition=gpu)")]
    [InlineData("--partition gpu --sbatch=--gpus-per-node=1", "$(submit_merge || submit_merge --partition=gpu)")]
    [InlineData("--partition gpu --gpus 1 --merge-partition short", "$(submit_merge --partition=short)")]
    public void The_merge_asks_for_no_GPU_and_goes_elsewhere_if_it_can(string flags, string attempts)
    {
        string script = Run($"simulate flor-2020 --slurm 8 {flags} --print-script -o", _scratch["run"]).Expect().Output;
        Assert.Contains(attempts, script);
        Assert.DoesNotMatch("--gres|--gpus", script[script.IndexOf("submit_merge()", StringComparison.Ordinal)..]);
    }

    private byte[] LeaveCheckpoint()
    {
        Directory.CreateDirectory(_scratch["run"]);
        Prevalence.Simulate(Study.Parse(Text), new() { Checkpoint = Checkpoint });
        File.WriteAllBytes(Checkpoint, File.ReadAllBytes(Checkpoint)[..1_000_000]);
        return File.ReadAllBytes(Checkpoint);
    }

    private Outcome Finish()
    {
        Outcome outcome = Run("simulate", _study, "-o", _scratch["run"]).Expect();
        Run("simulate --threads 1", _study, "-o", _scratch["whole"]).Expect();
        SameFiles(_scratch["whole"], _scratch["run"]);
        Assert.False(File.Exists(Checkpoint));
        return outcome;
    }
}
