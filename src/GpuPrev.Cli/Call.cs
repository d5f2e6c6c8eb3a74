using System.CommandLine.Parsing;
using GpuPrev.Cli.Commands;
using GpuPrev.Reports;

namespace GpuPrev.Cli;

/// <summary>One call of a command: what was typed, and where the answer goes.</summary>
internal sealed class Call
{
    private readonly ToolCommand _command;

    /// <exception cref="UsageException">A flag is mistyped, or lacks another that it needs.</exception>
    public Call(CommandResult parsed, Terminal terminal)
    {
        _command = (ToolCommand)parsed.Command;
        Terminal = terminal;
        Operands =
        [
            .. parsed.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(AsOperand),
        ];

        IEnumerable<OptionResult> given = parsed.Children.OfType<OptionResult>().Where(option => !option.Implicit);
        Words = new([.. given.OrderBy(option => option.Option.Name, StringComparer.Ordinal).SelectMany(WordsOf)]);
        Array.ForEach(_command.Settings, CheckNeeds);
    }

    public Terminal Terminal { get; }

    public string[] Operands { get; }

    /// <summary>The settings that are given, in the order of their names.</summary>
    public CommandWords Words { get; }

    /// <summary>The call's words again, without some settings.</summary>
    public string[] CommandLine(params string[] without) =>
        [.. _command.FullName.Split(' '), .. Operands, .. Words.Without(without)];

    /// <inheritdoc cref="CommandWords.Fill"/>
    public TOwner Fill<TOwner>(TOwner owner)
        where TOwner : class => Words.Fill(owner);

    /// <summary>Null if no file is named.</summary>
    public TableInput? Input() => Operands is [var path] ? Fill(new TableInput(path)) : null;

    /// <param name="rows">What the table must hold.</param>
    public TableInput NeededInput(string rows) =>
        Input() ?? throw new UsageException($"name a file of {rows}, or - for standard input");

    public Report? Report() =>
        Fill(new ReportSettings()).Path is { } path ? new HtmlReport(path) { Map = Map() } : null;

    public AreaMap? Map() =>
        Fill(new ReportSettings()) is { Map: { } path } settings ? new(path, settings.MapKey ?? "") : null;

    /// <summary>Gives a job its own settings, and runs it.</summary>
    public ExitCode Run(Job job)
    {
        job.StateCommand(CommandLine());
        return Fill(job).Run(Terminal) == JobOutcome.Done ? ExitCode.Done : ExitCode.DoneWithBadRows;
    }

    /// <summary>A value is joined to its flag, so that it cannot be taken for one.</summary>
    private static IEnumerable<string> WordsOf(OptionResult given) =>
        given.Tokens.Count == 0
            ? [given.Option.Name]
            : given.Tokens.Select(token => $"{given.Option.Name}={token.Value}");

    private void CheckNeeds(SettingInfo setting)
    {
        if (setting.RequiredAs is { } example && !Words.Has(setting.Name))
        {
            throw new UsageException(
                $"{Setting(setting.Name)} must be given, as in {Setting(setting.Name, example)}. {setting.Help}"
            );
        }

        if (setting.Needs is { } needed && !Words.Has(needed))
        {
            Words.Forbid($"needs {Setting(needed)}", setting.Name);
        }
    }

    /// <summary>The parser takes a mistyped flag for a file.</summary>
    private string AsOperand(Token token) =>
        token.Value is ['-', _, ..] && !Path.Exists(token.Value)
            ? throw new UsageException(
                $"{Mistakes.NoSuchFlag(_command, token.Value)} See 'gpuprev {_command.FullName} --help'."
            )
            : token.Value;
}
