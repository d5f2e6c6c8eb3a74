using GpuPrev.Backends;
using GpuPrev.Estimation;
using Parquet;
using Parquet.Schema;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The races of the exact limits, on every x of n from 50 to 2,000.</summary>
internal sealed partial class Race
{
    private const int CheckedEvery = 1000;

    private static async Task WriteCounts(string path, Survey[] surveys)
    {
        const int GroupRows = 1 << 20;
        DataField[] fields = [new DataField<long?>("positive"), new DataField<long?>("tested")];
        await using FileStream file = File.Create(path);
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        foreach (Survey[] some in surveys.Chunk(GroupRows))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<long>(fields[0], Array.ConvertAll(some, each => (long?)each.Positive).AsMemory());
            await group.WriteAsync<long>(fields[1], Array.ConvertAll(some, each => (long?)each.Tested).AsMemory());
        }
    }

    private static async Task<List<double[]>> ReadLimits(string path)
    {
        await using FileStream file = File.OpenRead(path);
        await using ParquetReader reader = await ParquetReader.CreateAsync(file);
        List<double[]> limits = [];
        for (int number = 0; number < reader.RowGroupCount; number++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(number);
            double?[] lower = new double?[group.RowCount];
            double?[] upper = new double?[group.RowCount];
            await group.ReadAsync<double>(reader.Schema.FindDataField("lower"), lower.AsMemory());
            await group.ReadAsync<double>(reader.Schema.FindDataField("upper"), upper.AsMemory());
            limits.AddRange(lower.Zip(upper, (low, high) => new[] { low ?? double.NaN, high ?? double.NaN }));
        }

        return limits;
    }

    private static void CheckLimits(Survey[] surveys, Method method, List<double[]> limits)
    {
        static bool Agrees(double[] ours, Estimate exact) =>
            Disagreement.Of(exact with { Lower = ours[0], Upper = ours[1] }, exact) <= 1;

        IReadOnlyList<Estimate> exact = Prevalence.EstimateAll(
            [.. surveys.Where((_, row) => row % CheckedEvery == 0)],
            new() { Methods = [method], Backend = Backend.Reference }
        );
        bool agree = limits.Where((_, row) => row % CheckedEvery == 0).Zip(exact, Agrees).All(agrees => agrees);
        Insist(limits.Count == surveys.Length && agree, Text.Name(method));
    }

    private void Intervals()
    {
        Survey[] counts = Workloads.Counts(2_000_000, 1);
        string table = CountsTable(counts);
        WriteCounts(Place("counts.parquet"), counts).GetAwaiter().GetResult();
        foreach (double specificity in (double[])[0.98, 0.95])
        {
            Console.WriteLine($"At Se 0.9 and Sp {specificity}");
            Proportion known = specificity;
            Survey[] surveys = Array.ConvertAll(counts, survey => survey with { Specificity = known });
            string[] test = ["--se", "0.9", "--sp", $"{specificity}"];
            double RateInR(Method method, int rows) =>
                Peer("intervals.R", table, $"{rows}", Text.Name(method), test[^1])[0];

            RaceLimits(surveys, table, Method.Blaker, test, ("epiR", RateInR(Method.Blaker, rows: 20_000)));
            RaceLimits(surveys, table, Method.Sterne, test, ("epiR", RateInR(Method.Sterne, rows: 600)));

            const int PeerRows = 1_000_000;
            double[] scipy = Peer("intervals.py", table, $"{PeerRows}", test[^1]);
            (string, double)[] peers =
            [
                ("qbeta", RateInR(Method.ClopperPearson, PeerRows)),
                ("SciPy's betaincinv", scipy[0]),
            ];
            RaceLimits(surveys, table, Method.ClopperPearson, test, peers);
            double meanWidth = ReadColumns(Place("out.csv"), "lower", "upper")
                .Take(PeerRows)
                .Average(limits => limits[1] - limits[0]);
            Insist(Math.Abs(scipy[1] - meanWidth) < 1e-9, "SciPy");
            LimitsInParquet(surveys, test, peers);
        }
    }

    private void RaceLimits(
        Survey[] surveys,
        string table,
        Method method,
        string[] test,
        params (string, double)[] peers
    )
    {
        Usage two = Estimate(3, table, Text.Name(method), 2, test);
        Usage one = Estimate(5, table, Text.Name(method), 1, test);
        CheckLimits(surveys, method, ReadColumns(Place("out.csv"), "lower", "upper"));
        Report($"{Text.Name(method)} rows", surveys.Length / one.CpuSeconds, one, peers);
        ReportThreads(one, two);
    }

    private void LimitsInParquet(Survey[] surveys, string[] test, (string, double)[] peers)
    {
        const string Flags = "--method clopper-pearson --keep-types --threads 1 --backend cpu";
        Usage usage = Measure(
            5,
            [Tool, "estimate", Place("counts.parquet"), .. Flags.Split(' '), .. test, "-o", Place("out.parquet")]
        );
        CheckLimits(surveys, Method.ClopperPearson, ReadLimits(Place("out.parquet")).GetAwaiter().GetResult());
        Report("the same from Parquet to Parquet", surveys.Length / usage.CpuSeconds, usage, peers);
    }
}
