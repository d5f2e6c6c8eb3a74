namespace GpuPrev.Tables.Writing;

internal enum ColumnKind
{
    Text,
    Number,

    /// <summary>A number that people read as a percentage.</summary>
    Share,

    /// <summary>
    /// Text copied from the input, which looks numeric. Where a format has types, a cell that survives the trip is a
    /// number.
    /// </summary>
    CopiedNumber,
}

/// <summary>One column of an output table.</summary>
internal sealed record Column(string Name, ColumnKind Kind)
{
    /// <summary>How people are shown a share. Files hold the share itself.</summary>
    public RateScale Scale { get; init; } = RateScale.Percent;

    /// <summary>For a column of the input: its type there, if the user wants that kept.</summary>
    public StoredType? KeptType { get; init; }

    public bool IsComputed => Kind is ColumnKind.Number or ColumnKind.Share;

    /// <summary>From names such as "method: coverage% sets": a colon marks text, and a percent sign a share.</summary>
    public static Column[] List(string names) =>
        Array.ConvertAll(names.Split(' ', StringSplitOptions.RemoveEmptyEntries), Parse);

    /// <summary>The input's columns, and then ours.</summary>
    public static Column[] After(TableReader input, Column[] ours, bool keepsTypes = false)
    {
        ColumnKind KindOf(int column)
        {
            IEnumerable<string> cells = Enumerable
                .Range(0, input.Sample.Count)
                .Select(row => input.Sample[row, column].ToString());
            string[] filled = [.. cells.Where(cell => cell.Length > 0)];
            return filled.Length > 0 && filled.All(cell => NumberText.IsPlain(cell, out _))
                ? ColumnKind.CopiedNumber
                : ColumnKind.Text;
        }

        return
        [
            .. Renamed(input.Header[..input.CopiedColumns], ours)
                .Select(
                    (name, column) =>
                        new Column(name, KindOf(column))
                        {
                            KeptType = keepsTypes ? input.Headings.FactsOf(column).Type : null,
                        }
                ),
            .. ours,
        ];
    }

    /// <summary>Some of the input's columns as text, and then ours.</summary>
    public static Column[] AfterLabels(string[] names, Column[] ours) =>
        [.. Renamed(names, ours).Select(name => new Column(name, ColumnKind.Text)), .. ours];

    public string Readable(double value) =>
        Kind == ColumnKind.Share ? Scale.Figure(value) : NumberText.Readable(value, Kind);

    private static Column Parse(string name) =>
        name switch
        {
            [.. var text, ':'] => new(text, ColumnKind.Text),
            [.. var share, '%'] => new(share, ColumnKind.Share),
            _ => new(name, ColumnKind.Number),
        };

    /// <summary>The input's names, prefixed where they would clash with ours or with each other.</summary>
    private static string[] Renamed(string[] names, Column[] ours)
    {
        var taken = new HashSet<string>(ours.Select(column => column.Name), StringComparer.OrdinalIgnoreCase);
        var originals = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        string FreeName(string name)
        {
            string free = name;
            while (taken.Contains(free) || (free != name && originals.Contains(free)))
            {
                free = "input_" + free;
            }

            taken.Add(free);
            return free;
        }

        return Array.ConvertAll(names, FreeName);
    }
}
