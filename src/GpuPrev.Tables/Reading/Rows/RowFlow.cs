namespace GpuPrev.Tables.Reading;

/// <summary>Programs read these by name.</summary>
internal enum FlowStage
{
    Read,
    Pivoted,
    ReadToJoin,
    Joined,
    Unmatched,
    UnmatchedInJoined,
    Excluded,
    Totals,
    WithoutResult,
    LeftOut,
    Analysed,
}

/// <summary>One line in the account of a table's rows.</summary>
/// <param name="Stage">Its kind.</param>
/// <param name="Rows">How many it is about.</param>
/// <param name="Words">What became of them, to follow their number.</param>
/// <param name="Subject">The file or the condition, if there is one.</param>
internal sealed record FlowStep(FlowStage Stage, long Rows, string Words, string? Subject = null);

/// <summary>Accounts for every row of a table, as a journal's flow chart does.</summary>
internal sealed class RowFlow
{
    private readonly OrderedDictionary<string, long> _leftOut = [];

    public long Read { get; set; }

    /// <summary>Those of the preparing steps, in their order.</summary>
    public List<FlowStep> OfPreparation { get; } = [];

    public long WithoutResult { get; set; }

    public static Notice Describe(IReadOnlyList<FlowStep> steps) =>
        Notice.Remark(
            NoticeCode.RowFlow,
            "what became of the rows:"
                + string.Concat(steps.Select(step => Text.Of($"\n  {step.Rows, 9} {step.Words}"))),
            [
                .. steps
                    .AggregateBy(step => Text.Name(step.Stage), 0L, (sum, step) => sum + step.Rows)
                    .Select(each => (each.Key, (object)each.Value)),
            ]
        );

    /// <summary>Counts a row that has a result, and lacks something else.</summary>
    /// <param name="reason">To follow "left out".</param>
    public void LeaveOut(string reason) => _leftOut[reason] = _leftOut.GetValueOrDefault(reason) + 1;

    /// <param name="totals">How many rows were left out as totals of others.</param>
    public FlowStep[] Steps(long totals)
    {
        FlowStep[] ofTotals = totals == 0 ? [] : [new(FlowStage.Totals, totals, "left out, as totals of others")];
        FlowStep[] steps =
        [
            new(FlowStage.Read, Read, "read"),
            .. OfPreparation,
            .. ofTotals,
            new(FlowStage.WithoutResult, WithoutResult, "without a result"),
            .. _leftOut.Select(each => new FlowStep(FlowStage.LeftOut, each.Value, $"left out {each.Key}")),
        ];
        long entered = steps.Last(step => step.Stage is FlowStage.Read or FlowStage.Pivoted).Rows;
        long lost = steps.Where(step => step.Stage >= FlowStage.Excluded).Sum(step => step.Rows);
        return [.. steps, new(FlowStage.Analysed, entered - lost, "analysed")];
    }
}

/// <summary>Counts the rows that are read.</summary>
internal sealed class CountedRows(RowSource inner, RowFlow flow) : RowFilter(inner)
{
    public override bool Read(RowChunk chunk)
    {
        bool isRead = Inner.Read(chunk);
        flow.Read += isRead ? 1 : 0;
        return isRead;
    }
}
