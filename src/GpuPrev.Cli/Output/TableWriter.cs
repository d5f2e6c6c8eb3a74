using GpuPrev.Cli.Input;

namespace GpuPrev.Cli.Output;

internal enum ColumnKind
{
    Text,
    Number,

    /// <summary>A number that people read as a percentage.</summary>
    Share,

    /// <summary>Text copied from the input, which looks numeric. Where a format has types, a cell that survives the trip is a number.</summary>
    CopiedNumber,
}

internal sealed record Column(string Name, ColumnKind Kind)
{
    public bool IsComputed => Kind is ColumnKind.Number or ColumnKind.Share;

    /// <summary>From names such as "method: coverage% sets": a colon marks text, and a percent sign a share.</summary>
    public static Column[] List(string names) => Array.ConvertAll(names.Split(' '), name =>
        new Column(name.TrimEnd(':', '%'), name[^1] switch { ':' => ColumnKind.Text, '%' => ColumnKind.Share, _ => ColumnKind.Number }));

    /// <summary>The input's columns, renamed where they would clash with ours or with each other, and then ours.</summary>
    public static Column[] After(TableReader input, Column[] ours) => After(input.Header, ours, column =>
        Enumerable.Range(0, input.Sample.Count).Select(row => input.Sample[row, column].ToString()).Where(cell => cell.Length > 0).DefaultIfEmpty("").All(cell => NumberText.IsPlain(cell, out _)));

    public static Column[] After(IEnumerable<string> names, Column[] ours, Func<int, bool> isNumeric)
    {
        var taken = new HashSet<string>(ours.Select(column => column.Name), StringComparer.OrdinalIgnoreCase);
        var originals = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        string Free(string name)
        {
            string free = name;
            while ((free != name && originals.Contains(free)) || !taken.Add(free))
            {
                free = "input_" + free;
            }

            return free;
        }

        return [.. names.Select((name, column) => new Column(Free(name), isNumeric(column) ? ColumnKind.CopiedNumber : ColumnKind.Text)), .. ours];
    }
}

/// <summary>Some rows on their way out. Threads fill blocks side by side, and the writer takes them in order.</summary>
internal abstract class RowBlock
{
    public abstract void Text(ReadOnlySpan<char> text);

    /// <summary>NaN is an empty cell.</summary>
    public abstract void Number(double value);

    public abstract void EndRow();

    /// <summary>One of our own words, with its ASCII, which needs no quoting.</summary>
    public virtual void Word(string word, byte[] ascii) => Text(word);

    public void Copy(RowChunk rows, int row, int columns)
    {
        for (int column = 0; column < columns; column++)
        {
            Text(rows[row, column]);
        }
    }

    /// <summary>Ends a row with these cells: strings, numbers or nulls.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            if (cell is string text)
            {
                Text(text);
            }
            else
            {
                Number(cell is null ? double.NaN : Convert.ToDouble(cell, null));
            }
        }

        EndRow();
    }
}

/// <summary>One output format.</summary>
internal abstract class TableWriter
{
    public abstract RowBlock NewBlock();

    /// <summary>Writes the block's rows and empties it.</summary>
    public abstract void Write(RowBlock block);

    public abstract void Finish();
}

/// <summary>A format that takes whole rows of strings and doubles.</summary>
internal abstract class ObjectTableWriter : TableWriter
{
    public sealed override RowBlock NewBlock() => new Block();

    public sealed override void Write(RowBlock block)
    {
        ((Block)block).Rows.ForEach(Write);
        ((Block)block).Rows.Clear();
    }

    protected abstract void Write(object?[] row);

    private sealed class Block : RowBlock
    {
        private readonly List<object?> _cells = [];

        public List<object?[]> Rows { get; } = [];

        public override void Text(ReadOnlySpan<char> text) => _cells.Add(text.IsEmpty ? null : text.ToString());

        public override void Number(double value) => _cells.Add(double.IsNaN(value) ? null : value);

        public override void EndRow()
        {
            Rows.Add([.. _cells]);
            _cells.Clear();
        }
    }
}
