namespace GpuPrev.Cli;

/// <summary>How the process ends, for every command.</summary>
internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    WrongCall = 2,
    DoneWithBadRows = 3,
}
