namespace GpuPrev.Tables.Reading;

/// <summary>A table whose header and columns are known, and whose rows are all data. Every command reads one.</summary>
internal sealed class TableReader : RowFilter
{
    public const int SampleRows = 1000;

    private int _nextInSample;
    private bool _hasEnded;

    /// <param name="rows">The rows below the header.</param>
    /// <param name="headings">The header.</param>
    /// <param name="roles">The column of each role.</param>
    /// <param name="context">What it shares with the steps before it.</param>
    public TableReader(RowSource rows, Headings headings, Dictionary<string, int> roles, TableContext context)
        : base(rows)
    {
        Context = context;
        Headings = headings;
        Roles = roles;
        while (Sample.Count < SampleRows && !Sample.IsFull && ReadFresh(Sample)) { }
    }

    public TableContext Context { get; }

    public TableInput Input => Context.Input;

    public Terminal Terminal => Context.Terminal;

    public Headings Headings { get; private set; }

    public string[] Header => Headings.Names;

    public long HeaderLine => Headings.Line;

    /// <summary>How many of the columns go to the output.</summary>
    public int CopiedColumns => Roles.GetValueOrDefault(Role.Pools, Header.Length);

    /// <summary>The column of each role that the table has.</summary>
    public Dictionary<string, int> Roles { get; }

    /// <summary>The first rows, from which the table's conventions are inferred. They are still to be read.</summary>
    public RowChunk Sample { get; } = new();

    /// <summary>The column of a role, or -1.</summary>
    public int ColumnOf(string role) => Roles.GetValueOrDefault(role, -1);

    /// <summary>The column that a setting names.</summary>
    public int Column(string setting, string name) => Headings.Need(setting, name);

    /// <summary>Those that it names, if any.</summary>
    public int[] Columns(string setting, params IEnumerable<string?> names) =>
        [.. names.OfType<string>().Select(name => Column(setting, name))];

    /// <summary>What the cells of the first rows are like.</summary>
    public ColumnValues SampleValues() => new(Sample, firstRow: 0, Input) { Rows = SampleRows };

    /// <summary>Whether the user has said that a column gives no cause for doubt.</summary>
    public bool IsUndoubted(int column) => Headings.IsUndoubted(column, Input);

    /// <summary>The same table, with its rows from a step that reads this one.</summary>
    public TableReader Through(RowSource step) => new(step, Headings, Roles, Context);

    /// <summary>Spreadsheets leave empty columns on the right.</summary>
    public void DropUnusedColumns()
    {
        bool IsUnused(int column) =>
            Header[column].Length == 0
            && !Roles.ContainsValue(column)
            && Enumerable.Range(0, Sample.Count).All(row => Sample.IsBlank(row, fromColumn: column));
        int width = Header.Length;
        while (width > 0 && IsUnused(width - 1))
        {
            width--;
        }

        Headings = Headings with { Names = Header[..width] };
    }

    /// <summary>Why a row's cells cannot be trusted to lie under their headings, or null.</summary>
    public string? Misfit(RowChunk rows, int row)
    {
        if (rows.Width(row) <= Header.Length || rows.IsBlank(row, fromColumn: Header.Length))
        {
            return null;
        }

        string surplus = Wording.Quoted(rows.Cells(row)[Header.Length..]);
        return $"line {rows.Line(row)} has {rows.Width(row)} cells under {Header.Length} headings, "
            + $"ending in {surplus}; quote cells that hold the separator";
    }

    public override bool Read(RowChunk chunk)
    {
        if (_nextInSample == Sample.Count)
        {
            return ReadFresh(chunk);
        }

        chunk.CopyRow(Sample, _nextInSample++);
        return true;
    }

    public override bool Read(RowChunk chunk, int most)
    {
        if (_nextInSample < Sample.Count || _hasEnded)
        {
            return base.Read(chunk, most);
        }

        _hasEnded = !Inner.Read(chunk, most);
        return !_hasEnded;
    }

    /// <summary>The rest of the table, with its progress shown. A row's cells last only until the next is taken.</summary>
    public IEnumerable<(RowChunk Chunk, int Row)> Rows()
    {
        var chunk = new RowChunk();
        long done = 0;
        while (Read(chunk, RowChunk.UsualRows))
        {
            Terminal.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < chunk.Count; row++)
            {
                yield return (chunk, row);
            }

            done += chunk.Count;
            Terminal.Progress(done, "rows", Share ?? Context.File?.Share);
        }
    }

    /// <exception cref="UsageException">The row's cells cannot be trusted to lie under their headings.</exception>
    public void CheckFit(RowChunk rows, int row)
    {
        if (Misfit(rows, row) is { } misfit)
        {
            throw new UsageException(misfit);
        }
    }

    private bool ReadFresh(RowChunk chunk)
    {
        _hasEnded = _hasEnded || !Inner.Read(chunk);
        return !_hasEnded;
    }
}
