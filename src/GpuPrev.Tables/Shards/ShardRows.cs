using GpuPrev.Storage;

namespace GpuPrev.Tables;

/// <summary>One row of a shard: its cells, its line in the input, and a result for each method.</summary>
internal sealed record StoredRow(string[] Cells, long Line, Estimate[] Results);

/// <summary>The stored form of scored rows: for each row its line, its cells, and its results.</summary>
internal static class ShardRows
{
    /// <summary>Fixed, so that the rows a checkpoint holds follow from its number of records.</summary>
    public const int RecordRows = 1024;

    /// <summary>
    /// From format 3, this stands in the status's place, and notices in the note's. Each result says so itself, since
    /// a checkpoint that was begun in an older format goes on in this one.
    /// </summary>
    private const byte HasNotices = 255;

    public static byte[] Encode(ScoredChunk chunk)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8);
        for (int row = 0; row < chunk.Rows.Count; row++)
        {
            writer.Write7BitEncodedInt64(chunk.Rows.Line(row));
            writer.Write7BitEncodedInt(chunk.Rows.Width(row));
            Array.ForEach(chunk.Rows.Cells(row), writer.Write);
            foreach (Estimate result in chunk.ResultsOf(row))
            {
                WriteResult(writer, result);
            }
        }

        return stream.ToArray();
    }

    /// <summary>Every row of a shard's file.</summary>
    public static IEnumerable<StoredRow> Read(string path, int resultsPerRow) =>
        Journal.Read(path).SelectMany(record => Decode(record, resultsPerRow));

    public static long LastLine(byte[] record, int resultsPerRow) => Decode(record, resultsPerRow).Last().Line;

    private static IEnumerable<StoredRow> Decode(byte[] record, int resultsPerRow)
    {
        using var reader = new BinaryReader(new MemoryStream(record));
        while (reader.BaseStream.Position < record.Length)
        {
            long line = reader.Read7BitEncodedInt64();
            int width = reader.Read7BitEncodedInt();
            string[] cells = [.. Enumerable.Range(0, width).Select(_ => reader.ReadString())];
            Estimate[] results = [.. Enumerable.Range(0, resultsPerRow).Select(_ => ReadResult(reader))];
            yield return new(cells, line, results);
        }
    }

    private static void WriteResult(BinaryWriter writer, in Estimate result)
    {
        writer.Write((byte)result.Method);
        writer.Write(HasNotices);
        writer.Write(result.Value);
        writer.Write(result.Lower);
        writer.Write(result.Upper);
        writer.Write(result.Apparent);
        writer.Write(result.Unclipped);
        writer.Write(result.PValue);
        writer.Write(result.Notices);
        writer.Write(result.Posterior is not null);
        if (result.Posterior is { } posterior)
        {
            writer.Write(posterior.StandardDeviation);
            writer.Write(posterior.Median);
            writer.Write(posterior.ProbabilityZero);
            writer.Write(posterior.ProbabilityAbove);
            writer.Write(posterior.RHat);
            writer.Write(posterior.EffectiveDraws);
        }
    }

    private static Estimate ReadResult(BinaryReader reader)
    {
        var method = (Method)reader.ReadByte();
        byte status = reader.ReadByte();
        var result = new Estimate
        {
            Method = method,
            Value = reader.ReadDouble(),
            Lower = reader.ReadDouble(),
            Upper = reader.ReadDouble(),
            Apparent = reader.ReadDouble(),
            Unclipped = reader.ReadDouble(),
            PValue = reader.ReadDouble(),
            OneSidedPValue = double.NaN,
            Notices = status == HasNotices ? reader.ReadNotices() : FromOlderNote((Status)status, reader.ReadString()),
        };
        bool hasPosterior = reader.ReadBoolean();
        if (!hasPosterior)
        {
            return result;
        }

        PosteriorSummary posterior = ReadPosterior(reader, result);
        return result with
        {
            Posterior = posterior with
            {
                IsIntegrated = posterior is { EffectiveDraws: double.NaN, StandardDeviation: > 0 },
            },
        };
    }

    /// <summary>Formats 1 and 2 kept only words. The two notices on which a merge acts are known by theirs.</summary>
    private static NoticeList FromOlderNote(Status status, string note)
    {
        const string OfTotalRow = "left out of the total, since other rows count the same persons";
        const string OfMirrored = "these numbers fit the data only by making the test worse than chance";
        NoticeCode code = note switch
        {
            _ when note.StartsWith(OfTotalRow, StringComparison.Ordinal) => NoticeCode.TotalRow,
            _ when note.Contains(OfMirrored, StringComparison.Ordinal) => NoticeCode.Mirrored,
            _ => NoticeCode.Stored,
        };
        return note.Length == 0 ? [] : [new(code, status, note)];
    }

    private static PosteriorSummary ReadPosterior(BinaryReader reader, in Estimate result) =>
        new()
        {
            Mean = result.Value,
            Lower = result.Lower,
            Upper = result.Upper,
            StandardDeviation = reader.ReadDouble(),
            Median = reader.ReadDouble(),
            ProbabilityZero = reader.ReadDouble(),
            ProbabilityAbove = reader.ReadDouble(),
            RHat = reader.ReadDouble(),
            EffectiveDraws = reader.ReadDouble(),
            Converged = result.Status != Status.NotConverged,
        };
}
