using System.CommandLine;

namespace GpuPrev.Cli.Commands;

/// <summary>A command. It turns its flags into a job of the library's, and runs that.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, Flag[] flags, Argument? operand = null)
        : base(name, description)
    {
        Array.ForEach(flags, flag => Options.Add(flag.ToOption()));
        if (operand is not null)
        {
            Arguments.Add(operand);
        }

        // The parser wants an action, but the program calls Run itself.
        SetAction(_ => { });
    }

    /// <summary>Calls to show in its help.</summary>
    public abstract string[] Examples { get; }

    public string FullName => Parents.FirstOrDefault() is ToolCommand parent ? $"{parent.Name} {Name}" : Name;

    public abstract ExitCode Run(Call call);

    protected static ExitCode Run(Job job, Call call) =>
        job.Run(call.Terminal) == JobOutcome.Done ? ExitCode.Done : ExitCode.DoneWithBadRows;
}
