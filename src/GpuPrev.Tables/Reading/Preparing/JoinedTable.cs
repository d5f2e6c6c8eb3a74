namespace GpuPrev.Tables.Reading;

/// <summary>The file that is joined to a table. It is held in memory, with the columns of its key moved to the end.</summary>
internal sealed class JoinedTable
{
    private readonly TableReader _table;

    public JoinedTable(InputFile main, string path)
    {
        Name = Path.GetFileName(path);
        TableInput own = main.Input;
        (string Name, Mention Setting)[] keys =
        [
            .. own.JoinKeys.Select(key => (NamesIn(key).Other, Setting("on", key))),
        ];
        try
        {
            var input = new TableInput(path)
            {
                Sheet = own.JoinedSheet,
                DecimalMark = own.DecimalMark,
                Missing = own.Missing,
            };
            _table = RawTable.OpenByNames(main.OpenJoined(input), keys);
            int[] keyColumns = Array.ConvertAll(keys, key => _table.Headings.Need(key.Setting, key.Name));
            Brought = [.. Enumerable.Range(0, _table.Header.Length).Except(keyColumns)];
            KeyLabels = Array.ConvertAll(keyColumns, column => _table.Headings.FactsOf(column).Labels);
            ReadRows([.. Brought, .. keyColumns]);
        }
        catch (UsageException error)
        {
            Message fault = Message.FromParts(
                Message
                    .Of(error)
                    .Parts.Select(part =>
                        part is Mention { Name: "sheet" } sheet ? sheet with { Name = "join-sheet" } : part
                    )
            );
            throw new UsageException($"{Setting("join", path)}: {fault}", error);
        }
    }

    public string Name { get; }

    public RowChunk Rows { get; } = new();

    public ValueLabels?[] KeyLabels { get; }

    /// <summary>The names of the columns that it brings, which come first in its rows.</summary>
    public string[] Names => Array.ConvertAll(Brought, column => _table.Header[column]);

    /// <summary>Each keeps the style of its numbers, whatever the other file's is.</summary>
    public IEnumerable<ColumnFacts> Facts =>
        Brought.Select(column =>
            _table.Headings.FactsOf(column) with
            {
                Style = new(() => NumberStyle.OfMeasures(_table, column)),
            }
        );

    private int[] Brought { get; }

    /// <summary>A key's column in each file, from id or id=sample_id.</summary>
    public static (string Own, string Other) NamesIn(string key) =>
        key.Split('=', 2, StringSplitOptions.TrimEntries) is [var own, var other] ? (own, other) : (key, key);

    public bool HasBlanks(int column) => Enumerable.Range(0, Rows.Count).Any(row => Rows[row, column].IsWhiteSpace());

    private void ReadRows(int[] columns)
    {
        using TableReader table = _table;
        foreach ((RowChunk rows, int row) in table.Rows())
        {
            table.CheckFit(rows, row);
            foreach (int column in columns)
            {
                Rows.Add(rows[row, column]);
            }

            Rows.EndRow(rows.Line(row));
        }
    }
}
