using GpuPrev.Estimation;
using MathNet.Numerics.Distributions;
using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Regression;

/// <summary>With a fair sample, the data decide the answer, and not a default prior or a label's name.</summary>
public class DefaultPriorTests
{
    [Theory]
    [InlineData("a01-04")]
    [InlineData("z01-04")]
    public void A_well_sampled_label_keeps_its_own_rate_whatever_it_is_called(string name)
    {
        string table = File.ReadAllText(Path("age-gradient.csv")).Replace("a01-04", name).Replace('\n', '|');
        Row row = Read(table, "--model age --by age --ess 20000", "regress")
            .Expect()
            .Rows.Single(row => row["age"] == name);
        Assert.InRange(row.Number("estimate"), 0.015, 0.022);
        Assert.InRange(0.01, row.Number("lower"), row.Number("upper"));
    }

    [Fact]
    public void Renaming_labels_changes_no_row()
    {
        PosteriorSummary[] Rows(params string[] names) =>
            [
                .. names.Select(name =>
                    Fit("site", Cells("site", names, [(0, 12), (3, 15), (30, 40)]), "site")
                        .Rows.Single(row => row.Labels[0] == name)
                        .Estimate.Posterior
                ),
            ];

        Assert.All(Rows("a", "b", "c").Zip(Rows("z", "y", "x")), pair =>
            Assert.InRange(Disagreement.Of(pair.First, pair.Second), 0, 1)
        );
    }

    /// <summary>
    /// Each row's mean must lie in the middle 80% of what its own counts give, under Jeffreys' prior.
    /// </summary>
    [Theory]
    [InlineData("group", 0.001, 1)]
    [InlineData("group", 0.99, 1)]
    [InlineData("group", 0.001, 3)]
    [InlineData("group", 0.99, 0.4)]
    [InlineData("(1|group)", 0.001, 3)]
    [InlineData("(1|group)", 0.99, 0.4)]
    [InlineData("walk(year)", 0.001, 2)]
    [InlineData("walk(year)", 0.99, 0.5)]
    [InlineData("year", 0.001, 3)]
    [InlineData("year", 0.99, 0.4)]
    public void Rare_and_near_universal_outcomes_keep_their_rates(string model, double first, double oddsRatio)
    {
        const long Tested = 20_000;
        string column = model.Contains("year") ? "year" : "group";
        string[] labels = column == "year" ? ["2019", "2020", "2021", "2022"] : ["a", "b", "c", "d"];
        (long, long) CountsAt(int step)
        {
            double odds = first / (1 - first) * Math.Pow(oddsRatio, step);
            return ((long)Math.Round(Tested * odds / (1 + odds)), Tested);
        }

        RegressionFit fit = Fit(model, Cells(column, labels, [.. Enumerable.Range(0, 4).Select(CountsAt)]), column);

        Assert.All(fit.Rows, row =>
        {
            var own = new Beta(row.Positive.Value + 0.5, Tested - row.Positive.Value + 0.5);
            Assert.Equal(Status.Ok, row.Estimate.Status);
            Assert.InRange(own.CumulativeDistribution(row.Estimate.Value), 0.1, 0.9);
        });
    }

    [Fact]
    public void A_column_of_0_and_1_raises_no_alarm() =>
        Assert.Empty(Fit("treated", Cells("treated", ["0", "1"], [(5, 50), (190, 950)]), "treated").Warnings);

    [Fact]
    public void A_row_that_a_stated_prior_overrules_is_doubtful()
    {
        List<Row> rows = Read("age-gradient.csv", "--model age --by age --slope-scale 0.3", "regress").Expect(3).Rows;
        Assert.Equal("doubtful", rows[0]["status"]);
        Assert.Contains("does not fit this row", rows[0]["note"]);
    }

    private static RegressionCell[] Cells(string column, string[] labels, (long Positive, long Tested)[] counts) =>
        [
            .. labels.Zip(counts, (label, own) =>
                new RegressionCell(own.Positive, own.Tested, new Dictionary<string, string> { [column] = label })
            ),
        ];

    private static RegressionFit Fit(string model, RegressionCell[] cells, string by) =>
        Prevalence.Regress(
            cells,
            1,
            1,
            new()
            {
                Model = model,
                By = [by],
                EffectiveDraws = 10_000,
            }
        );
}
