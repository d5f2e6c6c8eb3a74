using System.CommandLine;
using System.Runtime.InteropServices;
using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli;

/// <summary>Finds the command, runs it, and turns whatever it throws into a message and an exit code.</summary>
internal static class Program
{
    private const int BrokenPipe = 32;

    private static readonly (string Name, Func<ToolCommand> Create)[] Commands =
    [
        ("serve", () => new ServeCommand()),
        ("estimate", () => new EstimateCommand()),
        ("survey", () => new SurveyCommand()),
        ("compare", () => new CompareCommand()),
        ("hierarchy", () => new HierarchyCommand()),
        ("regress", () => new RegressCommand()),
        ("multitest", () => new MultitestCommand()),
        ("prior", () => new PriorCommand()),
        ("simulate", () => new SimulateCommand()),
        ("merge", () => new MergeCommand()),
        ("tap", () => new TapCommand()),
        ("plan", () => new PlanCommand()),
        ("devices", () => new DevicesCommand()),
        ("verify", () => new VerifyCommand()),
        ("bench", () => new BenchCommand()),
        ("describe", () => new DescribeCommand()),
    ];

    public static IEnumerable<ToolCommand> AllCommands => Commands.Select(command => command.Create());

    public static int Main(string[] arguments)
    {
        WarmUp.Start(arguments);
        using var console = new WindowsConsole();

        // A signal ends the process at once. Checkpoints survive that by design; half-written outputs must not.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Job.DiscardUnfinishedFiles());
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Job.DiscardUnfinishedFiles());
        return Run(arguments, Terminal.OfConsole());
    }

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return (int)Dispatch(arguments, terminal);
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            return (int)ExitCode.Failed;
        }
        catch (Exception error)
        {
            Notice stop = Stops.NoticeOf(error);
            terminal.Tell(stop);
            return (int)(stop.Code == NoticeCode.WrongCall ? ExitCode.WrongCall : ExitCode.Failed);
        }
    }

    private static ExitCode Dispatch(string[] arguments, Terminal terminal)
    {
        ParseResult parsed = Parse(arguments);
        if (parsed.Errors.Count > 0)
        {
            throw new UsageException(Mistakes.Describe(parsed, arguments));
        }

        bool wantsHelp = parsed.Action != parsed.CommandResult.Command.Action;
        return !wantsHelp && parsed.CommandResult.Command is ToolCommand command
            ? command.Run(new(parsed.CommandResult, terminal))
            : ShowHelp(parsed, terminal);
    }

    /// <summary>Builds only the command that is called, which shortens the start.</summary>
    private static ParseResult Parse(string[] arguments)
    {
        var root = new Command(
            "gpuprev",
            "Estimates the true prevalence of a disease from imperfect tests. Each command's --help has examples."
        )
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        int called = Array.FindIndex(Commands, command => command.Name == arguments.FirstOrDefault());
        foreach ((_, Func<ToolCommand> create) in called < 0 ? Commands : [Commands[called]])
        {
            root.Subcommands.Add(create());
        }

        return root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
    }

    private static ExitCode ShowHelp(ParseResult parsed, Terminal terminal)
    {
        using var text = new StringWriter();
        int exit = parsed.Invoke(
            new()
            {
                Output = text,
                Error = text,
                EnableDefaultExceptionHandler = false,
            }
        );
        if (parsed.CommandResult.Command is ToolCommand command)
        {
            text.Write("Examples:\n" + string.Concat(command.Examples.Select(example => $"  gpuprev {example}\n")));
        }

        terminal.Print(text.ToString());
        return (ExitCode)exit;
    }
}
