namespace GpuPrev.Tables.Writing;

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
