namespace GpuPrev.Tables.Reading;

/// <summary>Notices when rows of results are not persons, but say how many persons had each result.</summary>
internal static class FrequencyColumn
{
    /// <summary>Gives the role to a column that plainly has it, or else returns one that might.</summary>
    public static int? Detect(ColumnChoice choice)
    {
        if (choice.Has(Role.Count) || choice.ColumnOf(Role.Result) is not { } result)
        {
            return null;
        }

        bool MayCount(int column) => MayHoldFrequencies(choice, column);
        int[] named =
        [
            .. choice.Free.Where(column => ColumnNames.IsFrequency(choice.Headings.Names[column]) && MayCount(column)),
        ];
        int[] fitting =
        [
            .. choice.Free.Where(column =>
                MayCount(column)
                && !ColumnNames.IsLabel(choice.Headings.Names[column])
                && HasOneRowForEachResult(choice, result, column)
            ),
        ];
        bool IsNamedSo(int column) =>
            named.Contains(column) || ColumnNames.NamesThingsCounted(choice.Headings.Names[column]);
        bool mayBeOfPools =
            !choice.Has(Role.PoolSize) && Array.Exists(choice.Headings.Names, DesignNames.MentionsPools);
        if (fitting is [var only] && IsNamedSo(only) && !mayBeOfPools)
        {
            choice.Assign(Role.Count, only);
            return null;
        }

        return named.Concat(fitting).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Numbers that only rise are identifiers, and ones that never exceed 1 would change nothing.</summary>
    public static bool MayHoldFrequencies(ColumnChoice choice, int column)
    {
        const int FewRows = 6;
        const int LargestPool = 500;
        ColumnProfile values = choice.Values[column];
        bool numbersRows = values.Rises && (column == 0 || values.Counts.Length > FewRows);
        bool repeatsATotal =
            values.DistinctCount == 1 && values.Counts.Length > FewRows && values.Counts[0] > LargestPool;
        return values.HoldsCounts
            && !repeatsATotal
            && !numbersRows
            && !choice.Headings.FactsOf(column).IsKey
            && values.Counts.Any(count => count > 1)
            && !choice.Headings.IsUndoubted(column, choice.Values.Input);
    }

    /// <summary>
    /// Some labels come with several results, and none twice with the same. Persons' rows are not like that.
    /// </summary>
    private static bool HasOneRowForEachResult(ColumnChoice choice, int result, int count)
    {
        bool IsLabel(int column) =>
            column != result
            && column != count
            && choice.Values[column].Kind != CellKind.Share
            && !ColumnNames.SaysShare(choice.Headings.Names[column])
            && !(
                column == 0
                && choice.Values[column].NumbersRows
                && ColumnNames.Key(choice.Headings.Names[0]) is "" or "x"
            );
        int[] labels = [.. Enumerable.Range(0, choice.Headings.Names.Length).Where(IsLabel)];
        string[] results = choice.Values[result].Texts;
        ILookup<string, string> byLabels = Enumerable
            .Range(0, results.Length)
            .ToLookup(
                row => string.Join('\0', labels.Select(column => choice.Values[column].Texts[row])),
                row => results[row]
            );
        return byLabels.Any(rows => rows.Count() > 1) && byLabels.All(rows => rows.Distinct().Count() == rows.Count());
    }
}
