using System.CommandLine;

namespace GpuPrev.Cli.Commands;

/// <summary>
/// A command. It lists the settings of a job of the library's, fills them from its flags, and runs the job.
/// </summary>
internal abstract class ToolCommand : Command
{
    protected const string CasesHelp = "Any value may be a list (0.8,0.9), a range (0.5:1:0.1) or a table's column.";

    protected ToolCommand(string name, string description, SettingInfo[] settings, Argument? operand = null)
        : base(name, description)
    {
        Settings = [.. settings.OrderBy(setting => setting.Topic)];
        Array.ForEach(Settings, setting => Options.Add(SettingHelp.ToOption(setting)));
        if (operand is not null)
        {
            Arguments.Add(operand);
        }

        // The parser wants an action, but the program calls Run itself.
        SetAction(_ => { });
    }

    public SettingInfo[] Settings { get; }

    /// <summary>Calls to show in its help.</summary>
    public abstract string[] Examples { get; }

    public string FullName => Parents.FirstOrDefault() is ToolCommand parent ? $"{parent.Name} {Name}" : Name;

    protected static Argument TableFile =>
        new Argument<string>("file")
        {
            Description = "A table: CSV, TSV, xlsx, xls or Parquet, gzipped or not; - for standard input.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    /// <summary>For a command whose report has no map.</summary>
    protected static SettingInfo[] PlainReport => SettingList.Of(new ReportSettings()).Only("report");

    public abstract ExitCode Run(Call call);
}
