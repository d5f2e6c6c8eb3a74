using GpuPrev.Estimation;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Benchmarks;

/// <summary>The lines of seeded tables for the regression, under a test of Se 0.845 and Sp 0.985.</summary>
internal static class Countries
{
    private static readonly string[] Sexes = ["F", "M"];

    /// <summary>Five ages and two sexes in each area of a lattice, whose effects are smooth waves and some noise.</summary>
    public static IEnumerable<string> Cells(string[] areas, int width)
    {
        var random = new Random(1);
        foreach ((int place, string area) in areas.Index())
        {
            (int row, int column) = Math.DivRem(place, width);
            double ofArea =
                (0.4 * Math.Sin(column / 4.0)) + (0.4 * Math.Cos(row / 5.0)) + Normal.Sample(random, 0, 0.2);
            foreach ((int age, string sex) in AgesAndSexes())
            {
                int tested = random.Next(10, 50);
                int positive = Positives(random, -2.5 + ofArea + (0.2 * age) + EffectOf(sex), tested);
                yield return $"{area},age{age},{sex},{positive},{tested}";
            }
        }
    }

    public static IEnumerable<string> Census(string[] areas)
    {
        var random = new Random(2);
        return areas.SelectMany(
            _ => AgesAndSexes(),
            (area, cell) => $"{area},age{cell.Age},{cell.Sex},{random.Next(5000, 30_000)}"
        );
    }

    public static IEnumerable<string> Borders(string[] areas, int width)
    {
        IEnumerable<string> across = areas.Chunk(width).SelectMany(row => row.Zip(row.Skip(1), Pair));
        IEnumerable<string> down = areas.Zip(areas.Skip(width), Pair);
        return across.Concat(down);
    }

    public static IEnumerable<string> Days(int days)
    {
        var random = new Random(3);
        double logit = -2.5;
        for (int day = 1; day <= days; day++)
        {
            logit += Normal.Sample(random, 0, 0.05);
            int tested = random.Next(50, 200);
            yield return $"{day},{Positives(random, logit, tested)},{tested}";
        }
    }

    /// <summary>Of one to four persons.</summary>
    public static IEnumerable<string> Households(int homes)
    {
        var random = new Random(4);
        for (int home = 1; home <= homes; home++)
        {
            double ofHome = Normal.Sample(random, -1.5, 1);
            foreach (string sex in random.GetItems(Sexes, random.Next(1, 5)))
            {
                yield return $"h{home},{sex},{Positives(random, ofHome + EffectOf(sex), tested: 1)}";
            }
        }
    }

    private static IEnumerable<(int Age, string Sex)> AgesAndSexes() =>
        Enumerable.Range(1, 5).SelectMany(_ => Sexes, (age, sex) => (age, sex));

    private static string Pair(string one, string other) => $"{one},{other}";

    private static double EffectOf(string sex) => sex == "M" ? 0.2 : 0;

    private static int Positives(Random random, double logit, int tested) =>
        Binomial.Sample(random, Rates.Apparent(SpecialFunctions.Logistic(logit), 0.845, 0.985), tested);
}
