using GpuPrev.Storage;

namespace GpuPrev.Tables;

/// <summary>
/// Sends the stored rows and results of <c>estimate</c> through the sinks that a whole run would have used.
/// </summary>
internal static class EstimateMerge
{
    public static JobOutcome Run(ShardSet shards, MergeJob merge, Terminal terminal)
    {
        var header = new EstimateShardHeader(shards.Header);
        EstimateJob job = StoredSettings.FromWords(header.Words, merge);
        EstimateOptions options = terminal.Attach(job.Options);
        using var source = new MergedSource(shards.Paths, header, options.ResultsPerSurvey);
        using var table = new SurveyTable(
            new(source, new(header.Columns, Line: 1), header.Roles, new(job.Input, terminal)),
            job,
            job.Population,
            job.PoolSize
        );
        using var sinks = new EstimateSinks(job, options, table, terminal) { IsMerge = true };
        bool mayHoldTotals = job.Totals is not null && shards.Header.Format == 1;
        int labelColumn = table.LabelColumn();
        var chunk = new ScoredChunk(table, options, ShardRows.RecordRows);
        while (table.Table.Read(chunk.Rows, ShardRows.RecordRows))
        {
            chunk.Parse();
            for (int row = 0; row < chunk.Rows.Count; row++)
            {
                source.Results.Dequeue().CopyTo(chunk.ResultsOf(row));
                if (mayHoldTotals && !SubtotalRows.IsMarked(chunk.ResultsOf(row)[0]))
                {
                    WarnOfTotal(chunk.Rows, row, labelColumn, terminal);
                }
            }

            if (options.WantsOneSidedPValue)
            {
                AddOneSidedPValues(chunk, options, terminal.Cancellation);
            }

            sinks.Encode(chunk);
            sinks.Deliver(chunk, share: null);
        }

        return sinks.Finish(
            new(header.Words, terminal)
            {
                Backend = shards.Description,
                Seed = options.Seed,
                InputHash = header.InputHash,
            }
        );
    }

    /// <summary>Shards of format 1 do not mark the rows that are totals of others.</summary>
    private static void WarnOfTotal(RowChunk rows, int row, int labelColumn, Terminal terminal)
    {
        if (labelColumn >= 0 && TotalWords.KindOf(rows[row, labelColumn]) == LabelKind.Total)
        {
            terminal.Tell(
                NoticeCode.TotalKept,
                $"line {rows.Line(row)} is named '{rows[row, labelColumn]}' and is counted as a group of its own; "
                    + "run the shards again if it sums the others"
            );
        }
    }

    /// <summary>
    /// The stored form has no place for them, and they are quick to compute again. Only Clopper-Pearson has one.
    /// </summary>
    private static void AddOneSidedPValues(ScoredChunk chunk, EstimateOptions options, CancellationToken cancellation)
    {
        Survey[] surveys = chunk.Surveys[..chunk.Rows.Count];
        IReadOnlyList<Estimate> tests = Prevalence.EstimateAll(
            surveys,
            options with
            {
                Methods = [Method.ClopperPearson],
            },
            null,
            cancellation
        );
        for (int row = 0; row < tests.Count; row++)
        {
            foreach (ref Estimate result in chunk.ResultsOf(row))
            {
                result = double.IsNaN(result.PValue)
                    ? result
                    : result with
                    {
                        OneSidedPValue = tests[row].OneSidedPValue,
                    };
            }
        }
    }

    /// <summary>Deals the shards' rows back into their order, and queues their results.</summary>
    private sealed class MergedSource(IEnumerable<string> paths, EstimateShardHeader header, int resultsPerRow)
        : RowSource
    {
        private readonly IEnumerator<StoredRow>[] _shards =
        [
            .. paths.Select(path => ShardRows.Read(path, resultsPerRow).GetEnumerator()),
        ];

        private long _rows;
        private long _line;

        public Queue<Estimate[]> Results { get; } = [];

        public override char UsualGrouping => header.UsualGrouping;

        public override bool Read(RowChunk chunk)
        {
            IEnumerator<StoredRow> shard = _shards[_rows % _shards.Length];
            _rows++;
            bool hasRow = shard.MoveNext();
            if (hasRow && shard.Current.Line > _line)
            {
                _line = shard.Current.Line;
                chunk.AddRow(shard.Current.Cells, shard.Current.Line);
                Results.Enqueue(shard.Current.Results);
                return true;
            }

            if (hasRow || _shards.Any(other => other.MoveNext()))
            {
                throw new InvalidDataException(
                    "the shards do not hold the same table's rows; run them again with one release"
                );
            }

            return false;
        }

        public override void Dispose() => Array.ForEach(_shards, shard => shard.Dispose());
    }
}
