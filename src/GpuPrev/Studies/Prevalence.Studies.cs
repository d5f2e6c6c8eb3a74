using GpuPrev.Storage;
using GpuPrev.Studies;

namespace GpuPrev;

public static partial class Prevalence
{
    /// <summary>Runs a simulation study.</summary>
    /// <param name="study">The study.</param>
    /// <param name="options">Where to run it, and where to keep a checkpoint.</param>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work; a checkpoint keeps what is finished.</param>
    /// <exception cref="InvalidDataException">The checkpoint belongs to another study or seed.</exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public static StudyResults Simulate(
        Study study,
        StudyOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        study = study.SolvedBy(options.Solver);
        using var runner = new StudyRunner(study, options, Shard.Whole);
        if (options.Checkpoint is not { } path)
        {
            List<byte[]> parts = [];
            runner.Run(0, parts.Add, share => progress?.Report(share), cancellation);
            return StudyTables.Build(study.Design, parts);
        }

        runner.RunInto(path, share => progress?.Report(share), cancellation);
        return StudyTables.Build(study.Design, Journal.Read(path));
    }
}
