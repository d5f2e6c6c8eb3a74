using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

public class CountingTests
{
    private const string People =
        "id,region,sex,Result\n1,01,f,Positive\n2,01,f,neg\n3,02,m,\n4,01,m,0\n5,02,m,unclear\n6,02,m,TRUE\n";

    [Fact]
    public void A_result_that_is_neither_positive_nor_negative_is_refused()
    {
        Assert.Contains(
            "line 6, column 'Result'",
            Pipe(People, "estimate - --by region --se 0.9 --sp 0.99").Expect(2).Error
        );
    }

    [Fact]
    public void People_are_counted_up()
    {
        Assert.Equal(
            [("01", "1", "3"), ("02", "1", "1")],
            Pipe(People, "estimate - --by region --result unclear=ignore --se 0.9 --sp 0.99")
                .Expect()
                .Rows.Select(row => (row["region"], row["positive"], row["tested"]))
        );
    }

    [Fact]
    public void People_are_counted_into_the_groups_of_a_hierarchy()
    {
        Assert.Equal(
            3,
            Pipe(People, "hierarchy - --count-by region,sex --result unclear=negative --se 0.9 --sp 0.99")
                .Expect()
                .Rows.Count
        );
    }

    [Fact]
    public void Counts_are_added_up_unless_one_is_suppressed() =>
        Assert.Equal(
            ["7", ""],
            Pipe("zone,positive,tested\na,3,50\nb,<5,40\na,4,50\nb,9,60\n", "estimate - --by zone --se 0.9 --sp 0.99")
                .Expect()
                .Rows.Select(row => row["positive"])
        );
}
