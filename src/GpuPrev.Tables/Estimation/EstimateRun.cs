using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Storage;

namespace GpuPrev.Tables;

/// <summary>
/// Takes an open table through the engine. Threads each take a chunk of rows all the way, and the chunks leave in
/// order.
/// </summary>
internal sealed class EstimateRun : IDisposable
{
    /// <summary>A pipe is taken to hold this many bytes.</summary>
    private const long UnknownLength = 1L << 26;

    private readonly EstimateJob _job;
    private readonly EstimateOptions _options;
    private readonly SurveyTable _table;
    private readonly InputFile? _file;
    private readonly Terminal _terminal;
    private readonly long _expectedRows;
    private readonly Engine _engine;

    public EstimateRun(EstimateJob job, SurveyTable table, InputFile? file, Terminal terminal)
    {
        _job = job;
        _options = terminal.Attach(job.Options);
        _table = table;
        _file = file;
        _terminal = terminal;
        _expectedRows = ExpectedRows(table.Table.Sample, file?.Length ?? UnknownLength);
        long ownRows = _expectedRows / (job.Shard?.Count ?? 1);
        Workload work = Workload.OfRows(_options, table.SampleSurveys, ownRows);
        _engine = Engine.Open(_options, work.With(UnitCost.Text, ownRows));
        if (file?.Length is not null && job.DrawsOutput is null)
        {
            QuadratureHint.Offer(work, job.CommandLine, terminal);
        }
    }

    private double? Share => _table.Table.Share ?? _file?.Share;

    public JobOutcome ScoreAll()
    {
        bool keepsDraws = _job.DrawsOutput is not null;
        int chunkRows = keepsDraws ? 1 : ChunkRows();
        using var sinks = new EstimateSinks(_job, _options, _table, _terminal);
        var pipeline = new OrderedPipeline<ScoredChunk>(
            create: () => new(_table, _options, chunkRows),
            fill: chunk => _table.Table.Read(chunk.Rows, chunkRows),
            work: (thread, chunk) =>
            {
                chunk.Score(_engine.WorkerAt(thread, _terminal.Cancellation), keepsDraws);
                sinks.Encode(chunk);
            },
            drain: chunk => sinks.Deliver(chunk, Share)
        );
        pipeline.Run(threads: _expectedRows <= chunkRows ? 1 : _engine.Workers, _terminal.Cancellation);
        return sinks.Finish(
            new(_job.Words, _terminal)
            {
                Backend = _engine.Description,
                Seed = _options.Seed,
                InputHash = _file?.Sha256,
            }
        );
    }

    public JobOutcome ScoreShard(Shard shard)
    {
        UsageException.ThrowIfGiven(MergeJob.OwnsOutput, ("report", _job.Report), ("totals", _job.Totals?.Output));
        JournalHeader header = EstimateShardHeader.For(_job, shard, _table.Table, _file!.Sha256!, _engine.Backend);
        void Complete(string checkpoint) =>
            JournalWriter.Finish(checkpoint, header, _terminal.Tell, journal => ScoreInto(journal, shard));
        ShardFiles.Produce(_job.Output!, header, _terminal.Tell, Complete);
        return JobOutcome.Done;
    }

    public void Dispose() => _engine.Dispose();

    private static long ExpectedRows(RowChunk sample, long fileBytes)
    {
        bool isWholeTable = sample.Count < TableReader.SampleRows;
        return isWholeTable ? sample.Count : fileBytes * TableReader.SampleRows / sample.Characters;
    }

    /// <summary>A small table gets a chunk that is only a little larger than it.</summary>
    private int ChunkRows()
    {
        const int Spare = 16;
        int usual = Scorer.ChunkRows(
            _engine,
            _table.UsesBayes(_options) && _options.Solver == Solver.Mcmc,
            _options.EffectiveDraws
        );
        return (int)Math.Min(usual, _expectedRows + Spare);
    }

    private void ScoreInto(JournalWriter journal, Shard shard)
    {
        long done = journal.Records * ShardRows.RecordRows;
        var ownRows = new ShardSelector(_table.Table, shard, done)
        {
            LastLineDone = journal.LastRecord is { } record
                ? ShardRows.LastLine(record, _options.ResultsPerSurvey)
                : null,
        };
        var pipeline = new OrderedPipeline<ScoredChunk>(
            create: () => new(_table, _options, ShardRows.RecordRows),
            fill: chunk => ownRows.Read(chunk.Rows, ShardRows.RecordRows),
            work: (thread, chunk) => chunk.Score(_engine.WorkerAt(thread, _terminal.Cancellation), keepsDraws: false),
            drain: chunk =>
            {
                journal.Append(ShardRows.Encode(chunk));
                done += chunk.Rows.Count;
                _terminal.Progress(done, "rows", Share);
            }
        );
        pipeline.Run(_engine.Workers, _terminal.Cancellation);
    }
}
