using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Input;

/// <summary>Counts up one row per person, or adds up rows of counts, into one row per group. Memory grows with the groups only.</summary>
internal static class PersonCounter
{
    private static readonly string[] PositiveWords =
        ["1", "1.0", "1,0", "+", "true", "t", "yes", "y", "p", "pos", "positive", "detected", "reactive", "seropositive", "positiv", "positif", "positivo", "positiva", "positief", "ja", "oui", "si", "sí", "sim", "wahr", "vrai"];

    private static readonly string[] NegativeWords =
        ["0", "0.0", "0,0", "false", "f", "no", "n", "neg", "negative", "not detected", "undetected", "non-reactive", "nonreactive", "seronegative", "negativ", "négatif", "negatif", "négative", "negativo", "negativa", "negatief", "nein", "non", "nee", "não", "falsch", "faux"];

    private enum Meaning
    {
        Positive,
        Negative,
        Ignore,
    }

    /// <param name="table">The rows, with a result column or with counts.</param>
    /// <param name="call">The flags.</param>
    /// <param name="keys">The columns that define a group.</param>
    /// <param name="carried">Columns that hold one value per group, such as its weight.</param>
    public static RowChunk Count(TableReader table, Call call, int[] keys, int[] carried)
    {
        Dictionary<string, Meaning> meanings = Meanings(call);
        bool hasCounts = table.Roles.ContainsKey(ColumnNames.Positive);
        var cells = new CellReader(table, call, [.. table.Roles.Values]);
        var groups = new OrderedDictionary<string, Group>();
        int[] kept = [.. keys.Union(carried)];
        long ignored = 0, dashes = 0, pluses = 0;
        for (var rows = new RowChunk(); table.Read(rows, 4096);)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                string[] values = Array.ConvertAll(kept, column => rows[row, column].Trim().ToString());
                string key = string.Join('\0', values[..keys.Length]);
                Group group = groups.TryGetValue(key, out Group? known) ? known : groups[key] = new(values, rows.Line(row));
                if (table.Misfit(rows, row) is { } misfit)
                {
                    throw new UsageException(misfit);
                }

                if (values.AsSpan().CommonPrefixLength(group.Values) is var differing && differing < values.Length)
                {
                    string name = table.Header[kept[differing]];
                    throw new UsageException($"line {rows.Line(row)}, column '{name}' differs from line {group.Line} of the same group; add the column to --count-by");
                }

                if (hasCounts)
                {
                    group.Add(table, cells, rows, row);
                    continue;
                }

                int result = table.Roles[ColumnNames.Result];
                string text = Cells.Bare(rows[row, result]).ToString();
                Meaning meaning = meanings.TryGetValue(text, out Meaning listed) ? listed
                    : text is "-" or "−" or "–" ? Meaning.Negative
                    : Cells.IsMissing(text) ? Meaning.Ignore
                    : throw new UsageException($"line {rows.Line(row)}, column '{table.Header[result]}': is '{text}' positive? Say with --result '{text}=positive', =negative or =ignore");
                dashes += text is "-" or "−" or "–" && !meanings.ContainsKey(text) ? 1 : 0;
                pluses += text == "+" ? 1 : 0;
                group.Positive += meaning == Meaning.Positive ? 1 : 0;
                group.Tested += meaning == Meaning.Ignore ? 0 : 1;
                ignored += meaning == Meaning.Ignore ? 1 : 0;
            }
        }

        if (dashes > 0 && pluses == 0)
        {
            throw new UsageException($"column '{table.Header[table.Roles[ColumnNames.Result]]}' has '-' but never '+', so it may mean a missing result; say with --result=-=negative or --result=-=ignore");
        }

        call.Terminal.Say($"counted {groups.Count} groups{(ignored > 0 ? $", leaving out {ignored} rows with no result" : "")}");
        var counted = new RowChunk();
        counted.AddRow([.. kept.Select(column => table.Header[column]), ColumnNames.Positive, ColumnNames.Tested], table.HeaderLine);
        foreach (Group group in groups.Values)
        {
            counted.AddRow([.. group.Values, group.IsIncomplete ? "" : Text.Of($"{group.Positive}"), group.IsIncomplete ? "" : Text.Of($"{group.Tested}")], group.Line);
        }

        return counted;
    }

    private static Dictionary<string, Meaning> Meanings(Call call)
    {
        var meanings = new Dictionary<string, Meaning>(StringComparer.OrdinalIgnoreCase);
        Array.ForEach(PositiveWords, word => meanings[word] = Meaning.Positive);
        Array.ForEach(NegativeWords, word => meanings[word] = Meaning.Negative);
        foreach (string choice in call.Texts("--result"))
        {
            int equals = choice.LastIndexOf('=');
            meanings[choice[..Math.Max(equals, 0)].Trim()] = call.Parse("--result", choice[(equals + 1)..], Text.Parse<Meaning>);
        }

        return meanings;
    }

    private sealed class Group(string[] values, long line)
    {
        public string[] Values => values;

        public long Line => line;

        public long Positive { get; set; }

        public long Tested { get; set; }

        /// <summary>A suppressed count is usually a small one, so a sum without it would be biased.</summary>
        public bool IsIncomplete { get; private set; }

        public void Add(TableReader table, CellReader cells, RowChunk rows, int row)
        {
            RowProblem? problem = null;
            (long positive, long tested) = SurveyTable.ReadCounts(cells, rows, row, SurveyTable.CountColumns(table), ref problem);
            if ((problem?.Status == Status.Invalid ? problem.Note : problem is null && (positive < 0 || positive > tested || tested > Survey.MostTested) ? "the counts are impossible" : null) is { } fault)
            {
                throw new UsageException($"line {rows.Line(row)} cannot be added to its group: {fault}; mend or remove it");
            }

            (Positive, Tested, IsIncomplete) = (Positive + positive, Tested + tested, IsIncomplete || problem is not null);
        }
    }
}
