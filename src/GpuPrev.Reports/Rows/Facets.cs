namespace GpuPrev.Reports;

/// <summary>Parts rows so that each part has one row for each area, or for each time.</summary>
internal static class Facets
{
    /// <summary>The labels that do so, as few and as coarse as will; or null if the rows' labels cannot.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="keyOf">A row's area or time.</param>
    public static int[]? Find(ShownRow[] rows, Func<ShownRow, string> keyOf)
    {
        int Distinct(List<int> labels) => rows.DistinctBy(row => $"{keyOf(row)}\0{KeyOf(row, labels)}").Count();
        int Values(int label) => rows.DistinctBy(row => row.Labels[label]).Count();

        List<int> chosen = [];
        int distinct = Distinct(chosen);
        foreach (
            int label in Enumerable
                .Range(0, rows[0].Labels.Length)
                .Where(label => 3 * Values(label) <= 2 * rows.Length)
                .OrderBy(Values)
        )
        {
            if (distinct < rows.Length && Distinct([.. chosen, label]) is var finer && finer > distinct)
            {
                chosen.Add(label);
                distinct = finer;
            }
        }

        return distinct == rows.Length ? [.. chosen.Order()] : null;
    }

    /// <summary>Each part under its name, which is empty if there is only one.</summary>
    public static (string Name, ShownRow[] Rows)[] Split(ShownRows shown, IEnumerable<ShownRow> rows, int[] labels) =>
        [
            .. rows.GroupBy(row => KeyOf(row, labels), (_, part) => part.ToArray())
                .Select(part =>
                    (string.Join(", ", labels.Select(label => shown.Phrase(label, part[0].Labels[label]))), part)
                ),
        ];

    private static string KeyOf(ShownRow row, IEnumerable<int> labels) =>
        string.Join('\0', labels.Select(label => row.Labels[label]));
}
