namespace GpuPrev.Tables.Reading;

/// <summary>
/// Keeps a table's rows so that they can be read several times, whatever they came from. A small table stays in memory,
/// and a large one goes to a temporary file.
/// </summary>
internal sealed class RowSpool(TableReader table) : RowFilter(table)
{
    private const int MostBytesInMemory = 4 << 20;

    private readonly RowChunk _current = new();
    private Stream _store = new MemoryStream();
    private int _nextRow;
    private bool _isFilled;

    public override double? Share => (double)_store.Position / _store.Length;

    /// <summary>
    /// The whole table. The first pass must reach the end; after any pass, <see cref="Read"/> starts anew.
    /// </summary>
    public IEnumerable<RowChunk> Pass() => _isFilled ? Replay() : Fill();

    public override bool Read(RowChunk chunk)
    {
        if (_nextRow == _current.Count)
        {
            if (_store.Position == _store.Length)
            {
                return false;
            }

            _current.Load(_store);
            _nextRow = 0;
        }

        chunk.CopyRow(_current, _nextRow++);
        return true;
    }

    public override void Dispose()
    {
        _store.Dispose();
        base.Dispose();
    }

    private IEnumerable<RowChunk> Fill()
    {
        foreach (RowChunk chunk in table.Chunks())
        {
            if (_store is MemoryStream { Length: > MostBytesInMemory } memory)
            {
                _store = TemporaryFile.Create();
                memory.WriteTo(_store);
            }

            chunk.Save(_store);
            yield return chunk;
        }

        _isFilled = true;
        _store.Position = 0;
    }

    private IEnumerable<RowChunk> Replay()
    {
        var chunk = new RowChunk();
        while (_store.Position < _store.Length)
        {
            chunk.Load(_store);
            yield return chunk;
        }

        _store.Position = 0;
    }
}
