namespace GpuPrev.Cli;

/// <summary>How shards are submitted to Slurm.</summary>
internal sealed class SlurmSettings
{
    [Slurm(
        "slurm",
        SettingType.Whole,
        "Number of shards",
        "Submit N shards to Slurm as a job array, and their merge after them.",
        Needs = null,
        Least = 1,
        Most = 100_000
    )]
    public long? Shards { get; init; }

    [Slurm("partition", SettingType.Text, "Partition", "The shards' partition.")]
    public string? Partition { get; init; }

    [Slurm(
        "merge-partition",
        SettingType.Text,
        "Partition of the merge",
        "The merge's partition. By default it is the shards', or with GPUs the cluster's default."
    )]
    public string? MergePartition { get; init; }

    [Slurm("gpus", SettingType.Text, "GPUs", "The GPUs for each shard.", Placeholder = "[TYPE:]N")]
    public string? Gpus { get; init; }

    [Slurm("time", SettingType.Text, "Time limit", "Each job's time limit, such as 2:00:00.")]
    public string? Time { get; init; }

    [Slurm(
        "sbatch",
        SettingType.Text,
        "Other options",
        "Any other option of sbatch, for both jobs, as --sbatch=--account=lab."
    )]
    public IReadOnlyList<string> Others { get; init; } = [];

    [Slurm(
        "print-script",
        SettingType.Switch,
        "Print the script",
        "Print the script that would submit the jobs, and submit nothing."
    )]
    public bool PrintsScript { get; init; }

    /// <summary>Null if the job is to be run here.</summary>
    public static SlurmSettings? From(Call call)
    {
        if (!call.Words.Has("slurm"))
        {
            return null;
        }

        call.Words.Forbid($"is set for each task by {Setting("slurm")}", "shard");
        SlurmSettings settings = call.Fill(new SlurmSettings());
        SettingList.CheckLimits(settings);
        return settings;
    }

    private sealed class SlurmAttribute : SettingAttribute
    {
        public SlurmAttribute(string name, SettingType type, string label, string help)
            : base(name, type, label, help) => (Topic, Needs) = (Topic.Machine, "slurm");
    }
}
