namespace GpuPrev.Tables.Reading;

/// <summary>One condition that a row must meet, and how many it has excluded.</summary>
internal abstract class Condition(Clause clause)
{
    private long _excluded;

    public Clause Clause => clause;

    public long Kept { get; private set; }

    /// <summary>How many it has excluded because their value is missing.</summary>
    protected long Lacking { get; private set; }

    public FlowStep Step =>
        new(
            FlowStage.Excluded,
            _excluded,
            $"excluded by {clause.Setting.Value}{(Lacking > 0 ? $", {Lacking} of them for lack of a value" : "")}",
            clause.Setting.Value
        );

    public static Condition For(TableReader table, Clause clause) =>
        clause.IsOrdering ? new OrderCondition(table, clause) : new ListCondition(table, clause);

    public bool Keeps(RowChunk rows, int row)
    {
        bool? isMet = IsMet(rows, row);
        Kept += isMet == true ? 1 : 0;
        _excluded += isMet == true ? 0 : 1;
        Lacking += isMet is null ? 1 : 0;
        return isMet == true;
    }

    /// <summary>Follows <see cref="Keeps"/>, once the later conditions have judged the row too.</summary>
    public virtual void Settle(RowChunk rows, int row, bool isKept) { }

    /// <summary>Follows the last row, and may stop.</summary>
    public virtual void Conclude() { }

    public virtual IEnumerable<Notice> Doubts() => [];

    /// <summary>Null if the value is missing.</summary>
    protected abstract bool? IsMet(RowChunk rows, int row);
}

/// <summary>A condition such as age&gt;=15.</summary>
internal sealed class OrderCondition(TableReader table, Clause clause) : Condition(clause)
{
    private readonly Threshold _threshold = new(table, clause);
    private Extent? _latest;

    public override void Settle(RowChunk rows, int row, bool isKept)
    {
        if (_latest is { } value)
        {
            _threshold.Values.Codes.See(value, rows[row, _threshold.Values.Column], rows.Line(row), isKept);
        }
    }

    public override void Conclude() => _threshold.Values.Codes.Conclude();

    protected override bool? IsMet(RowChunk rows, int row)
    {
        MeasuredColumn values = _threshold.Values;
        ReadOnlySpan<char> cell = rows[row, values.Column];
        _latest = values.Read(cell, rows.Line(row));
        if (_latest is not { } value)
        {
            return values.IsMissing(cell) ? null : throw values.Unreadable(cell, rows.Line(row), Clause.Setting);
        }

        return _threshold.IsMetBy(value)
            ?? throw new UsageException(
                $"{_threshold.Unplaced(cell, rows.Line(row))}; move the bound, or list the values to keep with ="
            );
    }
}
