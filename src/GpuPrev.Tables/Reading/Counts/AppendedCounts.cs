using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Writes counts that had to be worked out into columns of their own, after the table's. Every later step then reads
/// plain counts, and the output shows what was read.
/// </summary>
internal sealed class AppendedCounts(TableReader table, ICountSource counts, string[] roles) : RowFilter(table)
{
    private readonly RowChunk _read = new();

    /// <summary>The table with a new column for each of these roles.</summary>
    public static TableReader To(TableReader table, ICountSource counts, string[] roles)
    {
        string Distinct(string name) => roles.Contains(name, StringComparer.OrdinalIgnoreCase) ? "input_" + name : name;
        Headings headings = table.Headings with
        {
            Names = [.. table.Header.Select(Distinct), .. roles],
            Aliases = [.. table.Headings.Aliases, table.Header],
            Facts =
            [
                .. table.Header.Select((_, column) => table.Headings.FactsOf(column)),
                .. roles.Select(_ => ColumnFacts.OfCounts),
            ],
        };

        // The columns that were worked from keep a role, so that none is taken for a label.
        Dictionary<string, int> columns = table.Roles.ToDictionary(
            role => roles.Contains(role.Key) ? Role.SourceOf(role.Key) : role.Key,
            role => role.Value
        );
        foreach ((int place, string role) in roles.Index())
        {
            columns[role] = table.Header.Length + place;
        }

        return new(new AppendedCounts(table, counts, roles), headings, columns, table.Context);
    }

    public override bool Read(RowChunk chunk)
    {
        _read.Truncate(0);
        if (!table.Read(_read))
        {
            counts.Conclude();
            return false;
        }

        RowProblem? problem = table.Misfit(_read, 0) is { } misfit ? RowProblem.Invalid(misfit) : null;
        Counts found = problem is null ? counts.Read(_read, 0, ref problem) : default;
        for (int column = 0; column < table.Header.Length; column++)
        {
            chunk.Add(_read[0, column]);
        }

        foreach (string role in roles)
        {
            long count = role == Role.Positive ? found.Positive : found.Tested;
            chunk.Add(problem?.Spoils == true ? "" : count.ToString(CultureInfo.InvariantCulture));
        }

        chunk.EndRow(_read.Line(0), problem?.With(_read.RemarkOf(0)) ?? _read.RemarkOf(0));
        return true;
    }
}
