namespace GpuPrev.Tables.Reading;

/// <summary>
/// The columns that a table and its joined file both have. The joined file's get its name before theirs. If the table's
/// own is used, and the two disagree, the user must choose.
/// </summary>
internal sealed class SharedColumns
{
    private readonly TableReader _table;
    private readonly JoinedTable _joined;
    private readonly Twins[] _twins;

    public SharedColumns(TableReader table, JoinedTable joined)
    {
        _table = table;
        _joined = joined;
        NewNames = joined.Names;
        _twins =
        [
            .. from other in Enumerable.Range(0, NewNames.Length)
            where NewNames[other].Length > 0
            from own in table.Headings.Matching(NewNames[other]).Take(1)
            select new Twins(own, other),
        ];
        foreach (Twins twins in _twins)
        {
            NewNames[twins.Other] = $"{joined.Name.Split('.')[0]}_{NewNames[twins.Other]}";
        }

        if (_twins.Length > 0)
        {
            table.Terminal.Tell(
                NoticeCode.ColumnsRenamed,
                $"both tables have some columns, so those of {Wording.Quoted(joined.Name)} are named {Wording.Quoted(_twins.Select(each => NewNames[each.Other]), most: 8)}"
            );
        }
    }

    /// <summary>The names of all the columns that the joined file brings.</summary>
    public string[] NewNames { get; }

    public void Compare(RowChunk rows, int row, int match)
    {
        foreach (Twins twins in _twins)
        {
            ReadOnlySpan<char> own = rows[row, twins.Own];
            ReadOnlySpan<char> other = _joined.Rows[match, twins.Other];
            if (
                twins.FirstDifference is null
                && !own.SequenceEqual(other)
                && !UnknownLabels.IsBlank(other)
                && !AreAlike(own, other.ToString(), twins.Own)
            )
            {
                twins.FirstDifference =
                    $"line {rows.Line(row)} has {Wording.Quoted(own.ToString())}, and line {_joined.Rows.Line(match)} of {Wording.Quoted(_joined.Name)} has {Wording.Quoted(other.ToString())}";
            }
        }
    }

    /// <param name="used">The columns that the job uses.</param>
    public void Check(HashSet<int> used)
    {
        if (
            Array.Find(_twins, each =>
                each.FirstDifference is not null && used.Contains(each.Own) && !_table.IsUndoubted(each.Own)
            ) is
            { } clash
        )
        {
            throw UsageException.Asking(
                $"both tables have {_table.Headings.Describe(clash.Own)}, and they differ: {clash.FirstDifference}. To use the joined one, name it as '{NewNames[clash.Other]}'",
                _table.Headings.NoDoubt(clash.Own, "the first table's is meant")
            );
        }
    }

    private bool AreAlike(ReadOnlySpan<char> own, string other, int column) =>
        MatchKey.Of(own, Spellings.Join) == MatchKey.Of(_table.Headings.FactsOf(column).AsShown(other), Spellings.Join);

    private sealed record Twins(int Own, int Other)
    {
        public string? FirstDifference { get; set; }
    }
}
