namespace GpuPrev.Cli.Flags;

/// <summary>Shards, and their submission to Slurm.</summary>
internal static class ClusterFlags
{
    public static readonly Flag<Shard?> Shard = new(
        "--shard",
        "I/N",
        text => GpuPrev.Shard.Parse(text),
        "Do the I-th of N shares, counted from 1, for 'gpuprev merge' to join."
    );
    public static readonly Flag<long?> Slurm = new(
        "--slurm",
        "N",
        As.Whole,
        "Submit N shards to Slurm as a job array, and their merge after them."
    );
    public static readonly Flag<string?> Partition = new(
        "--partition",
        "NAME",
        As.Text,
        "Slurm: the shards' partition."
    );
    public static readonly Flag<string?> MergePartition = new(
        "--merge-partition",
        "NAME",
        As.Text,
        "Slurm: the merge's partition. By default it is the shards', or with --gpus the cluster's default."
    );
    public static readonly Flag<string?> Gpus = new("--gpus", "[TYPE:]N", As.Text, "Slurm: the GPUs for each shard.");
    public static readonly Flag<string?> Time = new(
        "--time",
        "LIMIT",
        As.Text,
        "Slurm: each job's time limit, such as 2:00:00."
    );
    public static readonly ListFlag<string> Others = new(
        "--sbatch",
        "OPTION",
        As.OneItem,
        "Slurm: any other option for both jobs, as --sbatch=--account=lab."
    );
    public static readonly Switch PrintScript = new(
        "--print-script",
        "Slurm: print the script that would submit the jobs, and submit nothing."
    );

    private const int MostShards = 100_000;

    public static Flag[] ForSlurm => [Slurm, Partition, MergePartition, Gpus, Time, Others, PrintScript];

    public static Flag[] All => [Shard, .. ForSlurm];

    /// <summary>Whether the job is to be submitted rather than run.</summary>
    public static bool WantsSlurm(Call call)
    {
        if (call.Get(Slurm) is not { } shards)
        {
            call.Forbid("needs --slurm N", ForSlurm);
            return false;
        }

        call.Forbid("is set for each task by --slurm", Shard);
        return shards is >= 1 and <= MostShards
            ? true
            : throw new UsageException($"--slurm must be from 1 to {MostShards}");
    }
}
