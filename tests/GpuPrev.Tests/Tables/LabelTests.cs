using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Tables;

public class LabelTests
{
    [Fact]
    public void Labels_written_once_stop_and_offer_the_flag()
    {
        Read("labels-once.csv", "--by province").Stops("line 3", "--fill-down province");
        Read("labels-once.csv", "--by province", "hierarchy").Stops("--fill-down province");
        Read("labels-once.csv", "--weight tested --total-by province").Stops("--fill-down province");
        Assert.Equal("East 60/300, West 4/200", Read("labels-once.csv", "--by province --fill-down province").Groups());
    }

    [Fact]
    public void A_label_on_a_line_of_its_own_heads_the_rows_below() =>
        Assert.Equal(
            "East 32/200, West 1/80",
            Read(
                    "area,farm,positive,tested|East,,,|,a,2,100|,b,30,100|,Total,32,200|West,,,|,d,1,80",
                    "--by area --fill-down area"
                )
                .Groups()
        );

    [Fact]
    public void Merged_cells_label_each_of_their_rows() =>
        Assert.Equal("North 30/200, South 70/200", Read("merged.xlsx", "--by region").Groups());

    [Theory]
    [InlineData("area,result|A,pos|A,neg|,neg", "")]
    [InlineData("area,positive,tested|A,1,2|,0,1", "--missing blank")]
    public void Unknown_labels_make_a_group_that_is_announced(string table, string flags)
    {
        Outcome outcome = Read(table, "--by area " + flags);
        Assert.Equal("A 1/2,  0/1", outcome.Groups());
        Assert.Contains("a group with no name", outcome.Error);
    }

    [Fact]
    public void Spellings_are_joined_and_named()
    {
        Outcome outcome = Read("label-spellings.csv", "--by region");
        Assert.Equal("Alder Vale 1/3, Fen 0/1", outcome.Groups());
        Assert.Contains("'alder vale' as 'Alder Vale'", outcome.Error);
        Assert.Equal(2, Read("area,result|Fen,pos|FEN,neg", "--by area --spellings keep").Expect().Rows.Count);
    }

    [Theory]
    [InlineData("São Paulo", "SAO  PAULO", 1)]
    [InlineData("Köln", "Ko\u0308ln", 1)]
    [InlineData("Saint-Denis", "Saint Denis*", 1)]
    [InlineData("St. Ives", "St Ives", 1)]
    [InlineData("0 – 19", "0-19", 1)]
    [InlineData("A+", "A-", 2)]
    [InlineData("1.5", "15", 2)]
    [InlineData("<5", "5", 2)]
    [InlineData("01", "1", 2)]
    [InlineData("Håbo", "Habo", 2)]
    public void Only_what_cannot_change_a_meaning_is_a_spelling(string first, string second, int groups) =>
        Assert.Equal(groups, Read($"area,result|{first},pos|{second},neg", "--by area").Expect().Rows.Count);
}
