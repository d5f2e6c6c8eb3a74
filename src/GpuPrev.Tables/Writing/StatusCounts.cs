namespace GpuPrev.Tables.Writing;

/// <summary>
/// How many results have each status, and the kinds of doubt among them. They decide a job's outcome.
/// </summary>
/// <param name="log">Is given each result's notices. They must then come in the order of their rows.</param>
internal sealed class StatusCounts(NoticeLog? log)
{
    private readonly long[] _counts = new long[Enum.GetValues<Status>().Length];
    private NoticeList _doubts = [];

    public void Add(NoticeList notices, OutputTable table = OutputTable.Results)
    {
        log?.AddRow(notices, table);
        _counts[(int)notices.Status]++;
        _doubts = notices.HasDoubt ? _doubts.WithNewKinds(notices) : _doubts;
    }

    /// <summary>Moves another's counts into this one.</summary>
    public void Take(StatusCounts other)
    {
        for (int status = 0; status < _counts.Length; status++)
        {
            _counts[status] += other._counts[status];
            other._counts[status] = 0;
        }

        _doubts = _doubts.WithNewKinds(other._doubts);
        other._doubts = [];
    }

    /// <summary>Says each kind of doubt once, and how many results are flagged.</summary>
    /// <param name="terminal">For that.</param>
    /// <param name="ofFit">The notices of a model as a whole, which are all said.</param>
    public JobOutcome Conclude(Terminal terminal, NoticeList? ofFit = null)
    {
        NoticeList warnings = (ofFit ?? []).WithNewKinds([
            .. _doubts.Where(notice => notice.Status == Status.Doubtful),
        ]);
        foreach (Notice warning in warnings)
        {
            terminal.Tell(warning);
        }

        SayCounts(terminal);
        bool hasFailures = CountOf(Status.Invalid) + CountOf(Status.NotConverged) > 0;
        return hasFailures || warnings.HasDoubt ? JobOutcome.DoneWithBadResults : JobOutcome.Done;
    }

    private void SayCounts(Terminal terminal)
    {
        long total = _counts.Sum();
        if (total > CountOf(Status.Ok))
        {
            Status[] occurring = Array.FindAll(Enum.GetValues<Status>(), status =>
                status != Status.Ok && CountOf(status) > 0
            );
            string flagged = string.Join(", ", occurring.Select(status => $"{CountOf(status)} {Text.Name(status)}"));
            terminal.Tell(
                NoticeCode.FlaggedResults,
                $"of {Wording.Counted(total, "result")}: {flagged}; the note gives the reason",
                [("results", total), .. occurring.Select(status => (Text.Name(status), (object)CountOf(status)))]
            );
        }
        else if (total == 0)
        {
            terminal.Tell(NoticeCode.NoRows, "the table has no rows");
        }
    }

    private long CountOf(Status status) => _counts[(int)status];
}
