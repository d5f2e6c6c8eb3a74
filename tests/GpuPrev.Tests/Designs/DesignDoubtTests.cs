using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Designs;

public class DesignDoubtTests
{
    [Fact]
    public void Small_census_cells_do_not_make_a_sample_worth_more_than_its_persons()
    {
        string census = Path("small-cells-census.csv").Replace(' ', '~');
        Row row = Read("small-cells.csv", $"--census {census}", "survey").Expect().Rows.Single();
        Assert.InRange(row.Number("effective_n"), 50, 88);
    }

    [Fact]
    public void A_stratum_without_results_is_named_with_its_weight() =>
        Read("stratum-without-results.csv", "--weight weight --strata stratum --cluster cluster", "survey")
            .Doubts("stratum 'C', with 33.3% of the weight");

    [Fact]
    public void A_fraction_of_one_is_a_stratum_that_was_taken_whole()
    {
        Row row = Read("take-all-stratum.csv", "--strata stratum --fpc fraction", "survey").Expect().Rows.Single();
        Assert.Equal(0.29756, row.Number("apparent"), 5e-6);
        Assert.Equal(0.0477, row.Number("apparent_se"), 5e-5);
    }

    [Theory]
    [InlineData("cpu")]
    [InlineData("reference")]
    public void The_same_persons_at_two_times_get_Tangos_limits(string backend)
    {
        Row row = Read("paired.csv", $"--between wave --cluster person --backend {backend}", "compare").Expect().Rows[
            0
        ];
        Assert.Equal(0.00115, row.Number("lower"), 5e-6);
        Assert.Equal(0.01165, row.Number("upper"), 5e-6);
    }

    [Theory]
    [InlineData("weight,positive,tested|2,10,100|3,5,50|0,4,40", "40 persons")]
    [InlineData("weight,result,count|2,positive,30|3,negative,170|0,positive,4|0,negative,6", "10 persons")]
    [InlineData("weight,result,count|2,positive,30|3,negative,170|3,,12", "12 persons")]
    [InlineData("weight,result,count|2,positive,30|3,negative,170|0,,12|0,negative,5", "5 persons")]
    public void Those_left_out_are_counted_as_persons_and_once(string table, string count) =>
        Assert.Contains($"left out {count}", Read(table, "--weight weight", "survey").Error);
}
