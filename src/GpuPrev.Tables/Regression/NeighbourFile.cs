namespace GpuPrev.Tables;

/// <summary>
/// Reads a table whose first two columns are pairs of areas that touch. An area with a blank beside it is an island.
/// </summary>
internal static class NeighbourFile
{
    private const string Form =
        "it needs a row for each pair of areas that touch, with their names in its first two columns, and is no matrix";

    /// <param name="path">The file.</param>
    /// <param name="terminal">For messages.</param>
    /// <param name="isArea">
    /// Whether the sample or the census has a name. A first row with no name that is found elsewhere is the header.
    /// </param>
    public static (string One, string Other)[] Read(string path, Terminal terminal, Func<string, bool> isArea)
    {
        try
        {
            if (Path.GetExtension(path).ToLowerInvariant() is ".gal" or ".graph" or ".adj")
            {
                throw new UsageException(
                    $"this kind of file lists each area's neighbours by themselves; {Form}, or else give {Setting("map")}"
                );
            }

            using var file = new InputFile(new(path), terminal, wantsHash: false);
            using RowSource source = file.Open(top =>
                Enumerable.Range(0, top.Count).Any(row => isArea(top[row, 0].Trim().ToString()))
            );
            List<(string One, string Other, long Line)> rows = RowsOf(source);
            bool IsFoundElsewhere(string name) =>
                isArea(name) || rows.Skip(1).Any(row => row.One == name || row.Other == name);

            int header =
                source.KnownHeadings is null
                && rows is [var first, ..]
                && !IsFoundElsewhere(first.One)
                && !IsFoundElsewhere(first.Other)
                    ? 1
                    : 0;
            Check(rows[header..], isArea);
            return [.. rows.Skip(header).Select(row => (row.One, row.Other.Length == 0 ? row.One : row.Other))];
        }
        catch (UsageException error)
        {
            throw new UsageException($"{Setting("neighbours", path)}: {Message.Of(error)}", error);
        }
    }

    private static List<(string One, string Other, long Line)> RowsOf(RowSource source)
    {
        static string NameIn(ReadOnlySpan<char> cell) => cell.Trim() is "NA" ? "" : cell.Trim().ToString();

        List<(string, string, long)> rows = [];
        var chunk = new RowChunk();
        while (source.Read(chunk, RowChunk.UsualRows))
        {
            rows.AddRange(
                from row in Enumerable.Range(0, chunk.Count)
                where !chunk.IsBlank(row) && !chunk[row, 0].StartsWith('#')
                select (chunk[row, 0].Trim().ToString(), NameIn(chunk[row, 1]), chunk.Line(row))
            );
        }

        return rows;
    }

    private static void Check(List<(string One, string Other, long Line)> rows, Func<string, bool> isArea)
    {
        if (rows.Find(row => row.One.Length == 0) is { Line: > 0 } blank)
        {
            throw new UsageException($"line {blank.Line} begins with a blank; {Form}");
        }

        // A matrix, a list of all of an area's neighbours, or a first column that numbers the rows, fills only one column with areas.
        string[][] columns =
        [
            [.. rows.Select(row => row.One).Distinct()],
            [.. rows.Select(row => row.Other).Where(name => name.Length > 0).Distinct()],
        ];
        int[] known = Array.ConvertAll(columns, names => names.Count(isArea));
        double[] shares = [.. known.Zip(columns, (count, names) => (double)count / Math.Max(names.Length, 1))];
        if (
            columns[1].Length == 0
            || (
                known.Max() > 3 && (shares.Min() < shares.Max() / 2 || 4 * known.Min() < known.Max()) && rows.Count > 12
            )
        )
        {
            throw new UsageException(
                $"{Form}; the first begins {Wording.Quoted(columns[0])}, and the second {(columns[1].Length == 0 ? "is empty" : Wording.Quoted(columns[1]))}"
            );
        }
    }
}
