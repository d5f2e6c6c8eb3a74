namespace GpuPrev.Tables.Reading;

/// <summary>Notices when rows of results are not persons, but say how many persons had each result.</summary>
internal static class FrequencyColumn
{
    /// <summary>Gives the role to a column that plainly has it, and mentions one that might.</summary>
    public static void Detect(ColumnChoice choice, Terminal terminal)
    {
        if (choice.Has(Role.Count) || choice.ColumnOf(Role.Result) is not { } result)
        {
            return;
        }

        bool MayCount(int column) => choice.Values[column].HoldsCounts && !(column == 0 && choice.Values[column].Rises);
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
        if (
            fitting is [var only]
            && (named.Contains(only) || ColumnNames.NamesThingsCounted(choice.Headings.Names[only]))
        )
        {
            choice.Assign(Role.Count, only);
        }
        else if (named.Concat(fitting).ToArray() is [var first, ..])
        {
            terminal.Say(
                $"each row is taken for one person; if {choice.Headings.Describe(first)} says how many it stands for, "
                    + $"give --column {UserText.QuoteForShell($"count={choice.Headings.NameToChoose(first)}")}"
            );
        }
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
