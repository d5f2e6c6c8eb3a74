using System.CommandLine;

namespace GpuPrev.Cli.Commands;

internal sealed class SimulateCommand()
    : ToolCommand(
        "simulate",
        "Run a simulation study of the methods' coverage, length and bias. A killed run resumes when it is called again.",
        AllSettings,
        new Argument<string>("study") { Description = "flor-2020, reiczigel-2010, or a study file." }
    )
{
    private static readonly SettingInfo Print = new(
        "print",
        SettingType.Switch,
        "Print the study",
        "Print the study file, to edit it, and run nothing."
    );

    public override string[] Examples =>
        [
            "simulate reiczigel-2010 -o results",
            "simulate flor-2020 --print > mine.yaml",
            "simulate mine.yaml -o results --slurm 16 --partition gpu --gpus 1",
        ];

    private static SettingInfo[] AllSettings =>
        [
            Print,
            .. SettingList
                .Of(new StudyJob(study: null!), new RunOptions(), new SlurmSettings())
                .Changing("output", AsFolder),
            .. PlainReport,
        ];

    public override ExitCode Run(Call call)
    {
        Study study = StudyJob.Load(call.Operands[0], call.Terminal);
        if (call.Words.Has(Print.Name))
        {
            call.Terminal.Print(study.Text);
            return ExitCode.Done;
        }

        if (SlurmSettings.From(call) is { } slurm)
        {
            string folder = call.Words.Value("output")
                ?? throw new UsageException($"{Setting("slurm")} needs {Setting("output", "FOLDER")}");
            return new SlurmScript(call, slurm, folder, shardsAreFiles: false).Submit();
        }

        return call.Run(
            new StudyJob(study)
            {
                StudyPath = call.Operands[0],
                Options = call.Fill(new RunOptions()),
                Report = call.Report(),
            }
        );
    }

    private static SettingInfo AsFolder(SettingInfo output) =>
        output with
        {
            Placeholder = "FOLDER",
            Help = "Where the tables and the checkpoint go. Without it, only the summary is printed.",
        };
}
