using PuppeteerSharp;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "</svg></td><script>document.title='owned'</script><img src=x onerror=alert(1)>";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [FactNeeding("chromium")]
    public async Task Ten_thousand_rows_sort_filter_and_page_with_flagged_rows_first()
    {
        string table =
            "name,positive,tested\n"
            + string.Concat(Enumerable.Range(1, 9999).Select(row => $"region {row},{10 + (row % 300)},{400 + row}\n"))
            + $"\"{Hostile}\",0,400\n";
        Pipe(table, "estimate - --se 0.9 --sp 0.9999 --report", _scratch["report.html"]).Expect();
        await Inspect(async page =>
        {
            Task<string> First() =>
                page.EvaluateExpressionAsync<string>("document.querySelector('tbody td').textContent");
            Assert.Equal(Hostile, await First());
            Assert.Equal(100, await page.EvaluateExpressionAsync<int>("document.querySelector('tbody').rows.length"));
            await page.ClickAsync("th:nth-child(3) button");
            await page.ClickAsync("th:nth-child(3) button");
            Assert.Equal("region 9999", await First());
            await page.ClickAsync(".paging button:nth-of-type(2)");
            Assert.Equal("region 9899", await First());
            await page.TypeAsync(".paging input", "region 4321");
            Assert.Equal("region 4321", await First());
            Assert.Contains(
                Convert.ToHexStringLower(
                    System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(table))
                ),
                await Words(page)
            );
        });
    }

    [TheoryNeeding(Needs.Time, "chromium")]
    [InlineData("estimate - --se 45/50 --sp 98/100 --infected 0.9 --method all", 3, "The chains agree")]
    [InlineData("hierarchy - --se 45/50 --sp 98/100 --weight tested", 3, "how alike the groups are")]
    [InlineData("survey - --se 45/50 --sp 98/100 --by name", 3, "effective size")]
    [InlineData("compare - --se 45/50 --sp 98/100 --between name", 4, "percentage points")]
    [InlineData("prior --mean 0.2 --below 0.3 --groups 0.9 --groups-below 0.35 --groups-bound 0.45", 4, "95% surely")]
    [InlineData("tap --se 0.5:0.9:0.2 --sp 0.95 --prevalence 0.05,0.1", 3, "for each real case")]
    [InlineData("simulate STUDY", 9, "Deming")]
    public async Task Every_report_draws_its_figures_offline_and_prints(string line, int figures, string phrase)
    {
        string[] words =
        [
            .. Gpuprev.Words(line).Select(word => word == "STUDY" ? Repository.Example("study.yaml") : word),
            "--report",
            _scratch["report.html"],
        ];
        Call(words, System.Text.Encoding.UTF8.GetBytes($"name,positive,tested\n\"{Hostile}\",14,130\nb\u0001,30,200\n"))
            .Expect(line.Contains("--method all") ? 3 : 0);
        await Inspect(async page =>
        {
            Assert.Equal(
                figures,
                await page.EvaluateExpressionAsync<int>(
                    "[...document.querySelectorAll('figure svg')].filter(svg => "
                        + "svg.checkVisibility() && svg.querySelector('polyline') && svg.getBoundingClientRect().height > 80).length"
                )
            );
            await page.EvaluateExpressionAsync(
                "document.querySelectorAll('details').forEach(part => part.open = true)"
            );
            Assert.Contains(phrase, await Words(page));
            Assert.DoesNotContain("NaN", await page.GetContentAsync());
            Assert.True((await page.PdfDataAsync()).Length > 10_000);
        });
    }

    private static Task<string> Words(IPage page) => page.EvaluateExpressionAsync<string>("document.body.innerText");

    /// <summary>
    /// Opens the report, and insists that it asks for nothing, runs nothing of the user's, and ends as it should.
    /// </summary>
    private async Task Inspect(Func<IPage, Task> check)
    {
        await using IBrowser browser = await Chromium.LaunchAsync();
        await using var page = await browser.NewPageAsync();
        List<string> events = [];
        page.Request += (_, request) => events.Add(request.Request.Url);
        page.PageError += (_, error) => events.Add(error.Message);
        page.Console += (_, message) => events.Add(message.Message.Text);
        string address = new Uri(_scratch["report.html"]).AbsoluteUri;
        await page.GoToAsync(address, 120_000);
        await check(page);
        Assert.Equal([address], events);
        Assert.Equal(1, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('script, img').length"));
        Assert.Matches(@"(?s)Methods.*Version.*Command.*Seed.*Back end.*SHA-256", await Words(page));
    }
}
