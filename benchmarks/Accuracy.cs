namespace GpuPrev.Benchmarks;

/// <summary>Measures the exact limits' error against the reference, by region of the input.</summary>
internal static class Accuracy
{
    public static void Run()
    {
        var random = new Random(1);
        Console.WriteLine("| n | Counts | Cases | Clopper-Pearson | Sterne | Blaker |\n|---|---|---|---|---|---|");
        foreach (
            (int from, int to, bool isRare, int count) in (ReadOnlySpan<(int, int, bool, int)>)
                [
                    (0, 2, false, 3000),
                    (2, 4, false, 3000),
                    (4, 7, false, 200),
                    (7, 9, false, 8),
                    (2, 6, true, 3000),
                    (6, 9, true, 3000),
                ]
        )
        {
            Survey[] surveys =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ => (long)Math.Pow(10, from + ((to - from) * random.NextDouble())))
                    .Select(tested => new Survey(random.NextInt64(isRare ? 30 : tested + 1), tested, 1, 1)
                    {
                        Level = 1 - Math.Pow(10, -0.3 - (6.7 * random.NextDouble())),
                    }),
            ];
            double Worst(Method method) =>
                Prevalence
                    .EstimateAll(surveys, new() { Methods = [method] })
                    .Zip(Prevalence.EstimateAll(surveys, new() { Methods = [method], Backend = Backend.Reference }))
                    .Max(pair =>
                        Math.Max(
                            Math.Abs(pair.First.Lower - pair.Second.Lower) / Math.Max(pair.Second.Lower, 1e-300),
                            Math.Abs((pair.First.Upper / pair.Second.Upper) - 1)
                        )
                    );
            Console.WriteLine(
                $"| 1e{from} to 1e{to} | {(isRare ? "below 30" : "any")} | {count} | "
                    + $"{Worst(Method.ClopperPearson):0e0} | {Worst(Method.Sterne):0e0} | "
                    + $"{Worst(Method.Blaker):0e0} |"
            );
        }
    }
}
