using GpuPrev.Backends;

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

    public override double? Share => (double)_store.Position / _store.Length;

    /// <summary>
    /// Reads the whole table, which must come first. A second thread can keep one chunk while the next is read.
    /// </summary>
    /// <param name="observe">Is shown each chunk, in order.</param>
    /// <param name="threads">How many threads may be used.</param>
    /// <param name="cancellation">Stops it.</param>
    public void Fill(Action<RowChunk> observe, int threads, CancellationToken cancellation)
    {
        var pipeline = new OrderedPipeline<RowChunk>(
            create: () => new(),
            fill: chunk => table.Read(chunk, RowChunk.UsualRows),
            work: (_, _) => { },
            drain: chunk =>
            {
                Keep(chunk);
                observe(chunk);
            }
        );
        pipeline.Run(Math.Min(threads, 2), cancellation);
        _store.Position = 0;
    }

    /// <summary>The whole table once more. Afterwards, reading starts anew.</summary>
    public IEnumerable<RowChunk> Pass()
    {
        var chunk = new RowChunk();
        while (_store.Position < _store.Length)
        {
            chunk.Load(_store);
            yield return chunk;
        }

        _store.Position = 0;
    }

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

    /// <summary>A stored chunk that fits is loaded whole, which spares copying its rows.</summary>
    public override bool Read(RowChunk chunk, int most)
    {
        if (_nextRow < _current.Count)
        {
            return base.Read(chunk, Math.Min(most, _current.Count - _nextRow));
        }

        if (most < RowChunk.UsualRows || _store.Position == _store.Length)
        {
            return base.Read(chunk, most);
        }

        chunk.Load(_store);
        return true;
    }

    public override void Dispose()
    {
        _store.Dispose();
        base.Dispose();
    }

    private void Keep(RowChunk chunk)
    {
        if (_store is MemoryStream { Length: > MostBytesInMemory } memory)
        {
            _store = TemporaryFile.Create();
            memory.WriteTo(_store);
        }

        chunk.Save(_store);
    }
}
