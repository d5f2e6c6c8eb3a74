using GpuPrev.Cli.Estimating;

namespace GpuPrev.Cli.Cluster;

/// <summary>The stored form of scored rows, version 1: for each row its line, its cells, and its results.</summary>
internal static class ShardRows
{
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
                writer.Write([(byte)result.Method, (byte)result.Status]);
                Array.ForEach([result.Value, result.Lower, result.Upper, result.Apparent, result.Unclipped, result.PValue], writer.Write);
                writer.Write(result.Note ?? "");
                writer.Write(result.Posterior is not null);
                if (result.Posterior is { } posterior)
                {
                    Array.ForEach([posterior.StandardDeviation, posterior.Median, posterior.ProbabilityZero, posterior.ProbabilityAbove, posterior.RHat, posterior.EffectiveDraws], writer.Write);
                }
            }
        }

        return stream.ToArray();
    }

    public static IEnumerable<(string[] Cells, long Line, Estimate[] Results)> Decode(byte[] record, int resultsPerRow)
    {
        using var reader = new BinaryReader(new MemoryStream(record));
        while (reader.BaseStream.Position < record.Length)
        {
            long line = reader.Read7BitEncodedInt64();
            string[] cells = [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.ReadString())];
            yield return (cells, line, [.. Enumerable.Range(0, resultsPerRow).Select(_ => ReadResult(reader))]);
        }
    }

    private static Estimate ReadResult(BinaryReader reader)
    {
        var result = new Estimate
        {
            Method = (Method)reader.ReadByte(),
            Status = (Status)reader.ReadByte(),
            Value = reader.ReadDouble(),
            Lower = reader.ReadDouble(),
            Upper = reader.ReadDouble(),
            Apparent = reader.ReadDouble(),
            Unclipped = reader.ReadDouble(),
            PValue = reader.ReadDouble(),
            OneSidedPValue = double.NaN,
            Note = reader.ReadString() is { Length: > 0 } note ? note : null,
        };
        return !reader.ReadBoolean() ? result : result with
        {
            Posterior = new()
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
            },
        };
    }
}
