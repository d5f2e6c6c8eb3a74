namespace GpuPrev.Tables.Writing;

/// <summary>How many results have each status, which decides a job's outcome.</summary>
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

    /// <summary>Says a fit's warnings first.</summary>
    public JobOutcome Conclude(Terminal terminal, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            terminal.Say($"warning: {warning}");
        }

        return Conclude(terminal);
    }

    /// <summary>Says how many results are flagged, if any are.</summary>
    public JobOutcome Conclude(Terminal terminal)
    {
        long total = _counts.Sum();
        if (total > CountOf(Status.Ok))
        {
            IEnumerable<Status> occurring = Enum.GetValues<Status>()
                .Where(status => status != Status.Ok && CountOf(status) > 0);
            string flagged = string.Join(", ", occurring.Select(status => $"{CountOf(status)} {Text.Name(status)}"));
            terminal.Say($"of {total} {(total == 1 ? "result" : "results")}: {flagged}; the note gives the reason");
        }
        else if (total == 0)
        {
            terminal.Say("the table has no rows");
        }

        return CountOf(Status.Invalid) + CountOf(Status.NotConverged) > 0
            ? JobOutcome.DoneWithBadResults
            : JobOutcome.Done;
    }

    private long CountOf(Status status) => _counts[(int)status];
}
