namespace GpuPrev.Tables.Reading;

/// <summary>The rows that meet every condition. A row is excluded by the first that it fails.</summary>
internal sealed class Where : RowFilter
{
    private static readonly RowProblem Mark = new([Notice.Remark(NoticeCode.Excluded, "excluded by a condition")]);

    private readonly TableReader _table;
    private readonly Condition[] _conditions;
    private readonly bool _keepsExcluded;

    /// <param name="table">The rows.</param>
    /// <param name="keepsExcluded">Whether the others stay too, with a mark.</param>
    public Where(TableReader table, bool keepsExcluded)
        : base(table)
    {
        _table = table;
        _keepsExcluded = keepsExcluded;
        _conditions = [.. table.Input.Conditions.Select(text => Condition.For(table, Clause.Parse("where", text)))];
        table.Context.LastChecks.Add(() => _conditions.SelectMany(condition => condition.Doubts()));
    }

    public static bool Excludes(RowChunk rows, int row) =>
        rows.RemarkOf(row) is { } remark && (ReferenceEquals(remark, Mark) || remark.Notices.Has(NoticeCode.Excluded));

    public override bool Read(RowChunk chunk)
    {
        int row = chunk.Count;
        while (Inner.Read(chunk))
        {
            if (Keeps(chunk, row))
            {
                return true;
            }

            if (_keepsExcluded)
            {
                chunk.SetRemark(row, Mark);
                return true;
            }

            chunk.Truncate(row);
        }

        Conclude();
        return false;
    }

    private bool Keeps(RowChunk rows, int row)
    {
        int asked = 0;
        bool isKept = true;
        while (isKept && asked < _conditions.Length)
        {
            isKept = _conditions[asked++].Keeps(rows, row);
        }

        foreach (Condition condition in _conditions.AsSpan(0, asked))
        {
            condition.Settle(rows, row, isKept);
        }

        return isKept;
    }

    private void Conclude()
    {
        if (Array.Find(_conditions, condition => condition.Kept == 0) is { } unmet)
        {
            string among =
                unmet == _conditions[0]
                    ? "no row"
                    : $"none of the {Wording.Counted(unmet.Step.Rows, "row")} that the conditions before it leave";
            int column = _table.Headings.Need(unmet.Clause.Setting, unmet.Clause.Column);
            string values = unmet is ListCondition list
                ? $"are {list.Values}"
                : $"begin {_table.SampleValues()[column].FirstValues}";
            throw new UsageException(
                $"{unmet.Clause.Setting}: {among} meets it; the values under line {_table.HeaderLine} {values}"
            );
        }

        Array.ForEach(_conditions, condition => condition.Conclude());
        _table.Context.Flow.OfPreparation.AddRange(_conditions.Select(condition => condition.Step));
    }
}
