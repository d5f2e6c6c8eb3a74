using System.Diagnostics;
using GpuPrev.Backends;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The largest tables, and the start.</summary>
internal sealed partial class Race
{
    private void Limits()
    {
        foreach (int rows in (int[])[1_000_000, 10_000_000])
        {
            string table = CountsTable(Workloads.Counts(rows, 1));
            string[] test = ["--se", "0.9", "--sp", "0.98"];
            Usage usage = Estimate(3, table, "blaker", 1, test);
            Insist(File.ReadLines(Place("out.csv")).Count() == rows + 1, "the number of rows");
            Console.WriteLine($"{rows:N0} Blaker rows: {usage.CpuSeconds:0.00} CPU s, {usage.Megabytes:0} MB");
            ReportThreads(usage, Estimate(3, table, "blaker", 2, test));
        }

        foreach (string se in (string[])["0.5", "50/100"])
        {
            Usage start = Measure(
                15,
                Tool,
                "estimate",
                "--positive",
                "4",
                "--tested",
                "130",
                "--se",
                se,
                "--sp",
                "0.995"
            );
            Console.WriteLine($"cold start with --se {se}: {start.WallSeconds:0.000} s");
        }

        var huge = new Survey(
            300_000_000,
            1_000_000_000,
            Proportion.FromCounts(90, 100),
            Proportion.FromCounts(980, 1000)
        );
        foreach (Method method in (Method[])[Method.ClopperPearson, Method.Sterne, Method.Blaker, Method.Bayes])
        {
            Insist(Verification.Check("", [huge], new() { Methods = [method] }, default).Agrees, "n = 1e9");
            long start = Stopwatch.GetTimestamp();
            for (int row = 1; row <= 100; row++)
            {
                Prevalence.Estimate(
                    huge with
                    {
                        Positive = 3_000_000L * (20 + (2 * row)),
                    },
                    new() { Methods = [method] }
                );
            }

            Console.WriteLine(
                $"one {Text.Name(method)} row with n = 1e9: "
                    + $"{Stopwatch.GetElapsedTime(start).TotalMilliseconds / 100:0.000} ms"
            );
        }
    }
}
