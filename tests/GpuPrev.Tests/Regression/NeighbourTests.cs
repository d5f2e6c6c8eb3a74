using GpuPrev.Reference;
using GpuPrev.Regression;

namespace GpuPrev.Tests.Regression;

public sealed class NeighbourTests : RegressCommand
{
    private const string Areas = "area,positive,tested|A,5,60|B,9,50|C,12,55|D,20,70|E,4,45";

    private const string Chain = "one,other|A,B|B,C|C,D|E,E";

    [Theory]
    [InlineData("A,B|B,C|C,D|E,E")]
    [InlineData("from;to|A;B|B;A|C;B|c;d|E;")]
    [InlineData("from,to,length|A,B,1.5|B,C,2|D,C,7|A,B,1.5|E,NA,")]
    public void A_list_may_be_written_in_several_ways(string pairs) =>
        Assert.Equal(Fit(Chain).Expect().Output, Fit(pairs).Expect().Output);

    [Fact]
    public void The_parts_and_the_islands_are_told() =>
        Assert.Contains(
            "5 areas of area with 2 borders, in 2 connected parts and 1 island ('E')",
            Fit("x,y|A,B|C,D|E,E").Expect().Error
        );

    [Theory]
    [InlineData("x,y|A,B|B,C|C,D", "ok", "area 'E' is not among the neighbours")]
    [InlineData("x,y|A,B|B,C|C,D|D,E|E,F", "ok", "'F' is only among the neighbours")]
    [InlineData("x,y|A,B|B,C|C,D|D,Ee", "doubtful", "if they are the same, label them alike")]
    public void An_area_on_one_side_only_is_named(string pairs, string status, string note) =>
        Assert.All(Fit(pairs).Rows, row => Assert.Equal((status, true), (row["status"], row["note"].Contains(note))));

    [Theory]
    [InlineData("x,y|1,2|2,3|3,4", "the neighbours are not of the areas")]
    [InlineData("x|A|B|C", "the second is empty")]
    [InlineData("x,y|A,B|,C", "line 3 begins with a blank")]
    [InlineData("x,y|A,A|B,B|C,C", "no two areas are neighbours")]
    public void A_bad_list_stops_the_run(string pairs, string expected) => Fit(pairs).Stops(expected);

    /// <summary>A, B, C and D are in a row, with a gap and an overlap between them. E meets D at a corner only.</summary>
    [Fact]
    public void Shapes_give_the_neighbours_that_share_a_border()
    {
        static string Square(string name, double west, double south) =>
            FormattableString.Invariant(
                $$$"""
                {"type": "Feature", "properties": {"name": "{{{name}}}"}, "geometry": {"type": "Polygon", "coordinates":
                [[[{{{west}}}, {{{south}}}], [{{{west + 1}}}, {{{south}}}], [{{{west + 1}}}, {{{south
                    + 1}}}], [{{{west}}}, {{{south + 1}}}], [{{{west}}}, {{{south}}}]]]}}
                """
            );
        string[] squares =
        [
            Square("A", 0, 0),
            Square("B", 1, 0),
            Square("C", 2.004, 0.3),
            Square("D", 3, 0),
            Square("E", 4, 1),
        ];
        string map = Scratch.Write(
            "map.geojson",
            $$"""{"type": "FeatureCollection", "features": [{{string.Join(',', squares)}}]}"""
        );

        Outcome outcome = Regress(
            Areas,
            $"spatial(area) --by area --map {map} --map-key name --threshold 0.15 --report {Scratch["atlas.html"]}"
        );

        Assert.Equal(
            Fit(Chain).Expect().Rows.Select(row => row["estimate"]),
            outcome.Expect().Rows.Select(row => row["estimate"])
        );
        Assert.Contains("The chance that the true prevalence exceeds 15", File.ReadAllText(Scratch["atlas.html"]));
    }

    /// <summary>
    /// Its sparse scaling must give the dense one's covariance: here, the variance of the difference between two neighbours
    /// that only one border joins, which is one over that border's weight.
    /// </summary>
    [Fact]
    public void The_scaling_agrees_with_the_dense_inverse()
    {
        const int Width = 6;
        const int Peninsula = Width * Width;
        IEnumerable<int> lattice = Enumerable.Range(0, Peninsula);
        (int One, int Other)[] borders =
        [
            .. lattice.Where(area => area % Width > 0).Select(area => (area - 1, area)),
            .. lattice.Skip(Width).Select(area => (area - Width, area)),
            (0, Peninsula),
        ];
        var dense = new AreaCovariance(Peninsula + 1, borders);
        double[] difference = [1, .. new double[Peninsula - 1], -1];

        Graph scaled = IntrinsicVariances.Scaled(
            new(Peninsula + 1, borders.Select(pair => new Edge(pair.One, pair.Other, 1)))
        );

        double variance = dense
            .Components(difference)
            .Zip(dense.Deviations(mixingLogit: 40), (component, deviation) => Math.Pow(component * deviation, 2))
            .Sum();
        Assert.Equal(variance, 1 / scaled.Edges[^1].Weight, 1e-9);
    }

    private Outcome Fit(string pairs) =>
        Regress(Areas, $"spatial(area) --by area --neighbours {Table("pairs.csv", pairs)}");
}
