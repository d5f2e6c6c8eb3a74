namespace GpuPrev.Tables;

/// <summary>Reads only one shard's rows of a table: every N-th.</summary>
/// <param name="table">The whole table.</param>
/// <param name="shard">The shard.</param>
/// <param name="rowsDone">How many of its rows to pass over, because a checkpoint holds them.</param>
internal sealed class ShardSelector(TableReader table, Shard shard, long rowsDone)
{
    private readonly RowChunk _buffer = new();
    private int _placeInBuffer;
    private long _rowsSeen;
    private long _nextOwnRow = shard.Item(rowsDone);

    /// <summary>The line of the last row that the checkpoint holds, if it holds any.</summary>
    public long? LastLineDone { get; init; }

    /// <summary>Replaces the chunk's rows with the next ones; false when there are none.</summary>
    public bool Read(RowChunk chunk, int most)
    {
        chunk.Truncate(0);
        while (chunk.Count < most && HasRow())
        {
            if (_rowsSeen == _nextOwnRow)
            {
                chunk.CopyRow(_buffer, _placeInBuffer);
                _nextOwnRow += shard.Count;
            }

            // A release that finds other rows in the same file would otherwise skip some, or score some twice.
            if (rowsDone > 0 && _rowsSeen == shard.Item(rowsDone - 1) && _buffer.Line(_placeInBuffer) != LastLineDone)
            {
                throw new InvalidDataException(
                    "the checkpoint was begun by a release that misread this table's rows; delete it, "
                        + "and run all the shards again"
                );
            }

            _rowsSeen++;
            _placeInBuffer++;
        }

        return chunk.Count > 0;
    }

    private bool HasRow()
    {
        if (_placeInBuffer < _buffer.Count)
        {
            return true;
        }

        _placeInBuffer = 0;
        return table.Read(_buffer, RowChunk.UsualRows);
    }
}
