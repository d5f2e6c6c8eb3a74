using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The race of several tests.</summary>
internal sealed partial class Race
{
    /// <param name="name">What to call it.</param>
    /// <param name="counts">Each population's ++, +-, -+ and --.</param>
    /// <param name="shapes">The Beta priors of the first test's Se and Sp, and then the second's.</param>
    /// <param name="areDependent">Whether the tests are.</param>
    private void TwoTests(string name, int[][] counts, double[] shapes, bool areDependent)
    {
        string[] patterns = ["1,1", "1,0", "0,1", "0,0"];
        string input = Table(
            "patterns.csv",
            "population,a,b,count",
            counts.SelectMany(
                (own, population) => patterns.Zip(own, (pattern, count) => $"{population},{pattern},{count}")
            )
        );
        IEnumerable<string> priors = shapes
            .Chunk(2)
            .SelectMany(
                (shape, place) =>
                    (string[])
                        [place % 2 == 0 ? "--se" : "--sp", $"{(place < 2 ? 'a' : 'b')}=beta({shape[0]},{shape[1]})"]
            );
        Usage usage = Measure(
            3,
            [
                Tool,
                .. "multitest --tests a,b --count count --by population --ess 1000000 --threads 1 --backend cpu".Split(
                    ' '
                ),
                input,
                .. priors,
                .. areDependent ? (string[])["--dependent", "a,b"] : [],
                "--summary",
                Place("fit.json"),
                "-o",
                Place("out.csv"),
            ]
        );
        Figure[] ours =
        [
            .. ReadColumns(Place("out.csv"), "estimate", "mcse", "ess")
                .Select(row => new Figure(row[0], row[1], row[2])),
            .. Figure.OfSummary(Place("fit.json")).Values,
        ];
        string[] arguments = [input, areDependent ? "1" : "0", .. shapes.Select(shape => $"{shape}")];
        double[] jags = Peer("multitest.R", arguments);
        double[] numpyro = Peer("multitest.py", arguments);
        Insist(Figure.Agree(ours, jags) && Figure.Agree(ours, numpyro), name);
        Report(
            $"effective draws of the worst parameter, {name}",
            ours.Min(each => each.Draws) / usage.CpuSeconds,
            usage,
            ("JAGS", jags[0]),
            ("NumPyro", numpyro[0])
        );
    }

    private void Multitest()
    {
        double[] strongyloides = [4.44, 13.31, 71.25, 3.75, 21.96, 5.49, 4.1, 1.76];
        TwoTests(
            "three populations",
            [
                [20, 5, 57, 518],
                [64, 10, 55, 271],
                [181, 24, 92, 203],
            ],
            [2, 1, 2, 1, 2, 1, 2, 1],
            areDependent: false
        );
        TwoTests(
            "Strongyloides",
            [
                [38, 2, 87, 35],
            ],
            strongyloides,
            areDependent: false
        );
        TwoTests(
            "Strongyloides with dependent tests",
            [
                [38, 2, 87, 35],
            ],
            strongyloides,
            areDependent: true
        );
    }
}
