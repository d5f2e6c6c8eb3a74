using System.Net;
using System.Text.RegularExpressions;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Reports;

public sealed partial class ReportContentTests : IDisposable
{
    private const string Known = "--se 0.9 --sp 0.99";

    private readonly Scratch _scratch = new();
    private string _messages;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("estimate", "positive,tested|19,190", "The true prevalence is estimated at 10.11% (95% interval")]
    [InlineData("estimate", "name,positive,tested|a,19,190|b,2,190", "ranges from 0.05914% (95% interval 0% to 3.0")]
    [InlineData(
        "estimate --weight w",
        "name,w,positive,tested|a,1,19,190|b,1,19,190",
        "The overall true prevalence is estimated at 10.11%"
    )]
    [InlineData(
        "estimate",
        "week,positive,tested|1,5,190|2,40,190|3,19,190",
        "for week 3, the latest time. It was highest in week 2"
    )]
    [InlineData("estimate", "trap,week,positive,tested|a,1,5,190|a,2,40,190|b,1,19,190", "for a, week 2.")]
    [InlineData("estimate --side upper", "positive,tested|19,190", "(one-sided 95% interval 0% to")]
    [InlineData("estimate", "positive,tested|0,900", "flagged as out-of-range")]
    [InlineData(
        "hierarchy --region-free 0.5",
        "positive,tested|19,190|9,190",
        "The whole region is free of disease with probability"
    )]
    public void It_opens_with_the_finding_and_then_the_test(string command, string table, string finding)
    {
        Match opening = Opening().Match(Report(table, $"{command} {Known}"));
        Assert.Contains(finding, opening.Groups[1].Value);
        Assert.Equal(
            "This takes the test's sensitivity to be exactly 90%, and its specificity exactly 99%.",
            opening.Groups[2].Value
        );
    }

    [Fact]
    public void A_hierarchy_that_allows_no_freedom_does_not_speak_of_it() =>
        Assert.DoesNotMatch(@"\bfree\b|chance of none", Report("positive,tested|19,190|9,190", $"hierarchy {Known}"));

    [Fact]
    public void The_chains_are_folded_away_when_they_converged() =>
        Assert.Contains(
            "<details><summary>Plots of the chains",
            Report("positive,tested|19,190", "estimate --se 90/100 --sp 0.99")
        );

    [Theory]
    [InlineData("estimate", "--se 0.8 --sp 0.99", "Sensitivity 80%")]
    [InlineData("estimate", "--se 0.9 --sp 0.97", "Specificity 97%")]
    [InlineData("survey", "--se 0.9 --sp 0.98", "Specificity 98%")]
    public void Another_tests_line_is_what_that_test_would_give(string command, string test, string line)
    {
        Row row = Pipe("positive,tested\n19,190", $"{command} - {test}").Expect().Rows.Single();
        Assert.Contains(
            $"<td>{line}</td><td>{row.Number("estimate"):0.00%} ({row.Number("lower"):0.00%} to {row.Number("upper"):0.00%})</td>",
            Report("positive,tested|19,190", $"{command} {Known}")
        );
    }

    [Theory]
    [InlineData("when", "2024-03-04 2024-01-08 2024-02-05", "2024-03-04")]
    [InlineData("date", "2023-W52 2024-W02 2024-W01 Total", "2024-W02")]
    [InlineData("Datum", "1.2.2024 15.1.2024 3.12.2023", "1.2.2024")]
    [InlineData("week", "51 52 1 2", "week 2")]
    [InlineData("year", "2021 2019 2020", "year 2021")]
    [InlineData("year,week", "2024,1 2023,52 2023,51", "2024-1")]
    [InlineData("date", "3/25/2024 3/18/2024 3/4/2024", "3/25/2024")]
    [InlineData("date", "25-Mar-2024 18-Mar-2024 04-Mar-2024", "25-Mar-2024")]
    [InlineData("period", "2024-Q2 2024-Q1 2023-Q4", "2024-Q2")]
    [InlineData("year,month", "2023,Dec 2024,Feb 2024,Jan", "2024-Feb")]
    [InlineData("month", "2024-01 2024-02 2024-03 Unknown", "2024-03")]
    [InlineData("year", "2020 2021 2022 2020-2022", "year 2022")]
    [InlineData("age in years", "10 20 30", null)]
    [InlineData("study,year", "Fish,2008 Lucca,2015 Perquin,2013", null)]
    public void Rows_of_times_are_a_series(string heading, string times, string? latest)
    {
        string page = Report(
            $"{heading},positive,tested|{string.Join('|', times.Split(' ').Select((time, place) => $"{time},{10 + place},100"))}",
            $"estimate {Known}"
        );
        Assert.Equal(latest is not null, page.Contains("over time"));
        Assert.Equal(latest is not null, page.Contains($"for {latest}, the latest time"));
    }

    [Fact]
    public void Times_that_are_not_understood_are_not_called_the_latest() =>
        Assert.Matches(
            "(?s)for 1/3/2024, the table's last time.*not understood as dates",
            Report("date,positive,tested|3/1/2024,5,100|2/1/2024,9,100|1/3/2024,7,100", $"estimate {Known}")
        );

    [Fact]
    public void A_result_that_needs_a_test_worse_than_chance_is_neither_quoted_nor_offered()
    {
        string page = Report(
            "name,positive,tested|few,3000,500000|more,9000,100000|most,30000,100000",
            "estimate --se 103/122 --sp 0.99"
        );
        Assert.Matches("ranges from .* for more, to .* for most. That leaves out rows", page);
        Assert.Contains("worse than chance: do not use them", page);
    }

    [Fact]
    public void A_hierarchys_line_for_another_test_is_a_fit_with_it()
    {
        string table = string.Join('|', File.ReadAllLines(Repository.Example("dementia.csv")));
        double OverallIn(string line, string flags) =>
            double.Parse(
                Regex
                    .Match(Report(table, $"hierarchy --sp beta(25,3.5) {flags}"), $@"<td>{line}</td><td>([\d.]+)%")
                    .Groups[1]
                    .Value,
                null
            );

        // The posterior's sd is under four points, so five Monte Carlo errors of 500 draws are under one.
        Assert.Equal(OverallIn("As stated", "--se 0.85"), OverallIn("Sensitivity 85%", "--se 0.95"), 1.0);
    }

    [Fact]
    public void A_map_finds_its_column_shows_the_limits_and_names_what_did_not_match()
    {
        string page = Report(
            "name,code,positive,tested|Low,1001,2,400|<b>High,1002,90,400|Island,7777,5,50",
            $"estimate {Known}",
            MapOf("01001", "01002", "01003")
        );
        string[] fills = [.. Fill().Matches(page).Select(match => match.Groups[1].Value)];
        Assert.Equal(9, fills.Length);
        Assert.Equal(3, fills[..3].Distinct().Count());
        Assert.Contains("the lower limit of the 95% interval", page);
        Assert.Contains("in the column 'code' but not on the map: 7777.", page);
        Assert.Contains("on the map but not in the table: 01003.", page);
        Assert.Contains("1 area on the map but not in the table: 01003", _messages);
        Assert.DoesNotContain("<b>High", File.ReadAllText(_scratch["report.html"]));
    }

    [Theory]
    [InlineData(
        "area,week,positive,tested|a,1,1,50|a,2,2,50|a,3,9,50|b,1,1,50|b,2,1,50|b,3,4,50",
        "<h3>week 3, the latest time</h3>"
    )]
    [InlineData("area,sex,positive,tested|a,F,1,50|a,M,2,50|b,F,9,50|b,M,1,50", "<h3>M</h3>")]
    [InlineData(
        "area,week,positive,tested|a,1,1,50|a,2,2,50|a,3,9,50|b,1,1,50|b,2,1,50",
        "no row at the latest time: b"
    )]
    [InlineData("home,work,positive,tested|a,b,1,50|b,a,2,50", "'home', 'work' match it equally")]
    [InlineData("home,code,positive,tested|a,b,1,50|b,a,2,50", "by the table's column 'code'")]
    [InlineData("area,positive,tested|a,1,50|a,2,50", "it needs one result for each area")]
    [InlineData("area,positive,tested|x,1,50|y,2,50", "no column holds the map's names")]
    public void An_area_with_several_rows_or_none_is_not_mapped_in_silence(string table, string words) =>
        Assert.Contains(words, Report(table, $"estimate {Known}", MapOf("A", "B")));

    [Theory]
    [InlineData("not json", "code", "cannot be read as GeoJSON")]
    [InlineData("""{"type":"Topology"}""", "code", "TopoJSON")]
    [InlineData("""{"type":"FeatureCollection","features":[7]}""", "code", "cannot be read as GeoJSON")]
    [InlineData("""{"type":"Feature","properties":{"code":1},"geometry":null}""", "code", "no feature has an outline")]
    [InlineData(
        """{"type":"Feature","properties":{"code":1},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1]]]}}""",
        "code",
        "cannot be read as GeoJSON"
    )]
    [InlineData("""{"type":"Feature","id":3,"properties":{"name":1},"geometry":null}""", "code", "are name, id")]
    public void A_bad_map_stops_the_run_before_any_output(string map, string key, string message)
    {
        Pipe(
                "positive,tested\n1,9",
                $"estimate - {Known} --map-key {key}",
                "--map",
                _scratch.Write("map.json", map),
                "--report",
                _scratch["report.html"],
                "-o",
                _scratch["out.csv"]
            )
            .Stops(message);
        Assert.Single(Directory.GetFiles(_scratch.Folder));
    }

    [Theory]
    [InlineData("estmate x.csv", "no command 'estmate'. Did you mean 'estimate'?")]
    [InlineData("regression", "Did you mean 'regress'?")]
    [InlineData("plan survy", "Did you mean 'plan survey'?")]
    [InlineData("zzzzzz --se 1", "no command 'zzzzzz'. The commands are serve, estimate")]
    [InlineData("estimate x.csv --metod bayes", "no option --metod. Did you mean --method?")]
    [InlineData("estimate x.csv --map m.json", "--map needs --report")]
    public void A_mistake_in_the_call_is_named(string line, string message) => Run(line).Stops(message);

    [GeneratedRegex("""</h1>\s*<p class="finding">(.*)</p>\n<p>(.*)</p>""")]
    private static partial Regex Opening();

    [GeneratedRegex("""<use href="#area\d+" fill="(#\w+)""")]
    private static partial Regex Fill();

    /// <summary>The flags for a map of squares side by side.</summary>
    private string[] MapOf(params string[] codes)
    {
        static object Square(string code, int x) =>
            new
            {
                type = "Feature",
                properties = new { code },
                geometry = new
                {
                    type = "Polygon",
                    coordinates = (int[][][])
                        [
                            [
                                [x, 0],
                                [x + 1, 0],
                                [x + 1, 1],
                                [x, 1],
                                [x, 0],
                            ],
                        ],
                },
            };
        string map = System.Text.Json.JsonSerializer.Serialize(
            new { type = "FeatureCollection", features = codes.Select(Square) }
        );
        return ["--map", _scratch.Write("map.json", map), "--map-key", "code"];
    }

    private string Report(string table, string line, params string[] more)
    {
        _messages = Pipe(table.Replace('|', '\n'), line, ["-", "--report", _scratch["report.html"], .. more])
            .Expect()
            .Error;
        return WebUtility.HtmlDecode(File.ReadAllText(_scratch["report.html"]));
    }
}
