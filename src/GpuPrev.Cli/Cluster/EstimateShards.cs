using GpuPrev.Backends;
using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Estimating;
using GpuPrev.Cli.Input;
using GpuPrev.Cli.Reports;
using GpuPrev.Storage;

namespace GpuPrev.Cli.Cluster;

/// <summary>Writes and merges the shards of <c>estimate</c>. A shard holds every N-th row, with its cells and its results.</summary>
internal static class EstimateShards
{
    public const string Kind = "estimate";

    /// <summary>Fixed, so that the rows a checkpoint holds follow from its number of records.</summary>
    private const int RecordRows = 1024;

    /// <summary>The flags that do not decide the results.</summary>
    private static readonly string[] Incidental = ["--shard", "--output", "--threads", "--backend", "--device"];

    public static int Write(Call call, EstimateOptions options, Engine engine, SurveyTable table, InputFile file, Shard shard)
    {
        call.Forbid("belongs to 'gpuprev merge' when the job is in shards", "--report", "--totals");
        List<string> words = call.Words(Incidental);
        var identity = words.Skip(2).GroupBy(word => word.Split('=')[0]).ToDictionary(flag => flag.Key, flag => string.Join(", ", flag.Select(word => word[(flag.Key.Length + 1)..])));
        (identity["input's SHA-256"], identity["--seed"]) = (file.Sha256!, Text.Of($"{options.Seed}"));
        var header = new JournalHeader(Kind, shard, identity, Text.Name(engine.Backend), new()
        {
            ["words"] = string.Join('\0', words),
            ["columns"] = string.Join('\0', table.Table.Header.Select(name => name.Replace('\0', ' '))),
            ["roles"] = string.Join(' ', table.Table.Roles.Select(role => $"{role.Key}={role.Value}")),
            ["grouping"] = table.Table.UsualGrouping.ToString(),
        });
        ShardFiles.Produce(call.Text("--output")!, header, call.Terminal, checkpoint =>
        {
            using var journal = JournalWriter.Open(checkpoint, header, call.Terminal.Say);
            if (!journal.IsComplete)
            {
                Score(call, options, engine, table, file, shard, journal);
                journal.Complete();
            }
        });
        return Program.Done;
    }

    public static int Merge(Call outputs, IReadOnlyList<(string Path, JournalHeader Header)> shards)
    {
        JournalHeader header = shards[0].Header;
        var settings = new Call(Program.Parse([.. header.Details["words"].Split('\0').Select((word, place) => place == 1 && word.StartsWith('-') ? "./" + word : word)]), outputs.Terminal);
        EstimateOptions options = EstimateCommand.Settings(settings) with { Backend = Backend.Cpu };
        var roles = header.Details["roles"].Split(' ').Select(role => role.Split('=')).ToDictionary(role => role[0], role => int.Parse(role[1], null));
        using var source = new MergedSource(shards.Select(shard => shard.Path), header.Details["columns"].Split('\0'), header.Details["grouping"][0], options.ResultsPerSurvey);
        using var table = SurveyTable.Over(new(source, roles, settings), settings);
        using var sinks = new EstimateSinks(settings, outputs, options, table);
        for (var chunk = new ScoredChunk(table, options, RecordRows); table.Table.Read(chunk.Rows, RecordRows);)
        {
            chunk.Parse();
            for (int row = 0; row < chunk.Rows.Count; row++)
            {
                source.Results.Dequeue().CopyTo(chunk.ResultsOf(row));
            }

            if (options.WantsOneSidedPValue)
            {
                AddOneSidedPValues(chunk, options, outputs.Terminal.Cancellation);
            }

            sinks.Encode(chunk);
            sinks.Deliver(chunk, null);
        }

        return sinks.Finish(() => new Provenance(settings, Provenance.Merged(shards), options.Seed, header.Identity["input's SHA-256"]));
    }

    /// <summary>The stored form has no place for them, and they are quick to compute again. Only Clopper-Pearson has one.</summary>
    private static void AddOneSidedPValues(ScoredChunk chunk, EstimateOptions options, CancellationToken cancellation)
    {
        IReadOnlyList<Estimate> tests = Prevalence.EstimateAll(chunk.Surveys[..chunk.Rows.Count], options with { Methods = [Method.ClopperPearson] }, null, cancellation);
        for (int row = 0; row < tests.Count; row++)
        {
            foreach (ref Estimate result in chunk.ResultsOf(row))
            {
                result = double.IsNaN(result.PValue) ? result : result with { OneSidedPValue = tests[row].OneSidedPValue };
            }
        }
    }

    private static void Score(Call call, EstimateOptions options, Engine engine, SurveyTable table, InputFile file, Shard shard, JournalWriter journal)
    {
        var buffer = new RowChunk();
        long number = 0, next = shard.Item(journal.Records * RecordRows), done = journal.Records * RecordRows;
        int position = 0;
        bool Fill(RowChunk rows)
        {
            for (rows.Truncate(0); rows.Count < RecordRows && (position < buffer.Count || ((position = 0) == 0 && table.Table.Read(buffer, 4096))); position++)
            {
                if (number++ == next)
                {
                    rows.CopyRow(buffer, position);
                    next += shard.Count;
                }
            }

            return rows.Count > 0;
        }

        new OrderedPipeline<ScoredChunk>(
            () => new(table, options, RecordRows),
            chunk => Fill(chunk.Rows),
            (thread, chunk) => chunk.Score(engine.WorkerAt(thread, call.Terminal.Cancellation), keepsDraws: false),
            chunk =>
            {
                journal.Append(ShardRows.Encode(chunk));
                call.Terminal.Progress(done += chunk.Rows.Count, "rows", file.Share);
            }).Run(engine.Workers, call.Terminal.Cancellation);
    }

    /// <summary>Deals the shards' rows back into their order, and queues their results.</summary>
    private sealed class MergedSource(IEnumerable<string> paths, string[] header, char grouping, int resultsPerRow) : RowSource
    {
        private readonly IEnumerator<(string[] Cells, long Line, Estimate[] Results)>[] _shards =
            [.. paths.Select(path => Journal.Read(path).SelectMany(record => ShardRows.Decode(record, resultsPerRow)).GetEnumerator())];

        private long _row = -1;

        public Queue<Estimate[]> Results { get; } = [];

        public override char UsualGrouping => grouping;

        public override bool Read(RowChunk chunk)
        {
            if (_row++ < 0)
            {
                chunk.AddRow(header, 1);
                return true;
            }

            IEnumerator<(string[] Cells, long Line, Estimate[] Results)> shard = _shards[(_row - 1) % _shards.Length];
            if (!shard.MoveNext())
            {
                return Array.Exists(_shards, other => other.MoveNext()) ? throw new InvalidDataException("the shards do not hold the same table's rows; run them again with one release") : false;
            }

            chunk.AddRow(shard.Current.Cells, shard.Current.Line);
            Results.Enqueue(shard.Current.Results);
            return true;
        }

        public override void Dispose() => Array.ForEach(_shards, shard => shard.Dispose());
    }
}
