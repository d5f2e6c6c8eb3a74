namespace GpuPrev.Cli.Estimating;

/// <summary>How many results have each status, which decides the exit code.</summary>
internal sealed class StatusCounts
{
    private readonly long[] _counts = new long[(int)Status.NotConverged + 1];

    public void Add(Status status) => _counts[(int)status]++;

    /// <summary>Moves another's counts into this one.</summary>
    public void Take(StatusCounts other)
    {
        for (int status = 0; status < _counts.Length; status++)
        {
            _counts[status] += other._counts[status];
            other._counts[status] = 0;
        }
    }

    public int Conclude(Terminal terminal)
    {
        long total = _counts.Sum();
        if (total > _counts[(int)Status.Ok])
        {
            IEnumerable<string> flagged = Enum.GetValues<Status>().Skip(1).Where(status => _counts[(int)status] > 0).Select(status => $"{_counts[(int)status]} {ResultColumns.Name(status)}");
            terminal.Say($"of {total} result{(total == 1 ? "" : "s")}: {string.Join(", ", flagged)}; the note gives the reason");
        }
        else if (total == 0)
        {
            terminal.Say("the table has no rows");
        }

        return _counts[(int)Status.Invalid] + _counts[(int)Status.NotConverged] > 0 ? Program.DoneWithBadRows : Program.Done;
    }
}
