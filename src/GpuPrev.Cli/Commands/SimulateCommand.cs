using System.CommandLine;

namespace GpuPrev.Cli.Commands;

internal sealed class SimulateCommand()
    : ToolCommand(
        "simulate",
        "Run a simulation study of the methods' coverage, length and bias. "
            + "A killed run resumes when it is called again.",
        [
            Print,
            PosteriorFlags.Solver,
            Folder,
            SharedFlags.DataSets,
            SharedFlags.Report,
            .. BackendFlags.All,
            .. ClusterFlags.All,
        ],
        new Argument<string>("study") { Description = "flor-2020, reiczigel-2010, or a study file." }
    )
{
    private static readonly Switch Print = new("--print", "Print the study file, to edit it, and run nothing.");

    private static readonly Flag<string?> Folder = SharedFlags.Output with
    {
        ValueName = "FOLDER",
        Description = "Where the tables and the checkpoint go. Without it, only the summary is printed.",
    };

    public override string[] Examples =>
        [
            "simulate reiczigel-2010 -o results",
            "simulate flor-2020 --print > mine.yaml",
            "simulate mine.yaml -o results --slurm 16 --partition gpu --gpus 1",
        ];

    public override ExitCode Run(Call call)
    {
        Study study = StudyJob.Load(call.Operands[0], call.Terminal);
        if (call.Has(Print))
        {
            call.Terminal.Print(study.Text);
            return ExitCode.Done;
        }

        if (ClusterFlags.WantsSlurm(call))
        {
            string folder = call.Get(Folder) ?? throw new UsageException("--slurm needs -o FOLDER");
            return new SlurmScript(call, folder, shardsAreFiles: false).Submit();
        }

        var job = new StudyJob(study)
        {
            StudyPath = call.Operands[0],
            Options = BackendFlags.Apply(call, new RunOptions()),
            Solver = call.Get(PosteriorFlags.Solver) ?? Solver.Mcmc,
            Shard = call.Get(ClusterFlags.Shard),
            Output = call.Get(Folder),
            DataSetsFormat = call.Get(SharedFlags.DataSets),
            Report = call.Get(SharedFlags.Report),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }
}
