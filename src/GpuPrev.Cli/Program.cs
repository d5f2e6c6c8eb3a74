using System.CommandLine;
using System.Runtime.InteropServices;
using GpuPrev.Backends;
using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Output;
using Microsoft.Win32.SafeHandles;

namespace GpuPrev.Cli;

internal static class Program
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int WrongCall = 2;
    public const int DoneWithBadRows = 3;

    private const int BrokenPipe = 32;

    private static readonly (string Name, Func<ToolCommand> Create)[] Commands =
    [
        ("estimate", () => new EstimateCommand()),
        ("hierarchy", () => new HierarchyCommand()),
        ("prior", () => new PriorCommand()),
        ("simulate", () => new SimulateCommand()),
        ("merge", () => new MergeCommand()),
        ("tap", () => new TapCommand()),
        ("plan", () => new PlanCommand()),
        ("devices", () => new DevicesCommand()),
        ("verify", () => new VerifyCommand()),
        ("bench", () => new BenchCommand()),
    ];

    public static int Main(string[] arguments)
    {
        WarmUp.Start(arguments);

        // A signal ends the process at once. Checkpoints survive that by design; half-written outputs must not.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => AtomicFile.DiscardAll());
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => AtomicFile.DiscardAll());
        return Run(arguments, new(Console.OpenStandardInput, OpenStandardOutput, () => Console.Error)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = !Console.IsErrorRedirected,
        });
    }

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            ParseResult parsed = Parse(arguments);
            if (parsed.Errors.Count > 0)
            {
                string name = parsed.CommandResult.Command is ToolCommand called ? called.FullName + " " : "";
                string? unknown = Array.Find(arguments, word => word is ['-', '-', _, ..] && !parsed.CommandResult.Command.Options.Any(option => option.Aliases.Append(option.Name).Contains(word.Split('=')[0])));
                throw new UsageException($"{(unknown is null ? parsed.Errors[0].Message : $"there is no option {unknown}.")} See 'gpuprev {name}--help'.");
            }

            return parsed.Action == parsed.CommandResult.Command.Action && parsed.CommandResult.Command is ToolCommand command
                ? command.Run(parsed, terminal)
                : ShowHelp(parsed, terminal);
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            return Failed;
        }
        catch (Exception error) when (error is UsageException or ArgumentException or FormatException or DeviceAbsentException or InvalidDataException)
        {
            terminal.Say("error: " + error.Message);
            return WrongCall;
        }
        catch (Exception error)
        {
            terminal.Say(error is IOException or UnauthorizedAccessException or BackendException or OperationCanceledException or OutOfMemoryException
                ? "failed: " + error.Message
                : "failed, by a fault of ours: " + error);
            return Failed;
        }
        finally
        {
            terminal.EndProgress();
        }
    }

    /// <summary>Builds only the command that is called, which shortens the start.</summary>
    public static ParseResult Parse(IReadOnlyList<string> arguments)
    {
        var root = new Command("gpuprev", "Estimates the true prevalence of a disease from imperfect tests. Each command's --help has examples.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        bool isKnown = arguments.Count > 0 && Array.Exists(Commands, command => command.Name == arguments[0]);
        foreach ((string name, Func<ToolCommand> create) in Commands)
        {
            if (!isKnown || name == arguments[0])
            {
                root.Subcommands.Add(create());
            }
        }

        return root.Parse(arguments.Count == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
    }

    private static int ShowHelp(ParseResult parsed, Terminal terminal)
    {
        using var text = new StringWriter();
        int exit = parsed.Invoke(new() { Output = text, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        string examples = parsed.CommandResult.Command is ToolCommand command ? $"Examples:\n{string.Concat(command.Examples.Select(example => $"  gpuprev {example}\n"))}" : "";
        terminal.Print(text + examples);
        return exit;
    }

    /// <summary>The console's own stream hides a closed pipe, so a long job would run on after "head" has had enough.</summary>
    private static Stream OpenStandardOutput()
    {
        FileStream? direct = OperatingSystem.IsWindows() ? null : new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return direct is { CanSeek: false } ? direct : Console.OpenStandardOutput();
    }
}
