using PuppeteerSharp;
using Xunit.Abstractions;

namespace GpuPrev.Tests.Web;

/// <summary>
/// The page in a real browser. With GPUPREV_SCREENSHOTS set to a folder, each test leaves its last view there.
/// </summary>
public sealed class PageTests(Server server, ITestOutputHelper output) : IClassFixture<Server>, IDisposable
{
    private const string Hostile = "<img src=x onerror=alert(1)>";

    private readonly Scratch _scratch = new();
    private IPage _page;

    public void Dispose() => _scratch.Dispose();

    [FactNeeding("chromium")]
    public Task The_posterior_follows_a_slider_that_is_moved_by_keyboard() =>
        Visit(async () =>
        {
            Assert.Contains(
                "1.50% tested positive. The true prevalence is estimated at 1.04%",
                await TextOf("#finding")
            );
            Assert.True(await Is("document.querySelector('#chart svg').getBoundingClientRect().bottom < innerHeight"));
            await Screenshot("opening");
            for (int stop = 0; stop < 4; stop++)
            {
                await _page.Keyboard.PressAsync("Tab");
            }

            for (int positive = 51; positive <= 100; positive++)
            {
                await _page.Keyboard.PressAsync("ArrowRight");
                await Until(
                    $"document.getElementById('example-command').textContent.includes('--positive {positive} ')"
                );
            }

            Assert.Contains("3.00% tested positive", await TextOf("#finding"));
            double[] delays = await _page.EvaluateExpressionAsync<double[]>(
                "performance.getEntriesByName('redraw').slice(1).map(each => each.duration).sort((a, b) => a - b)"
            );
            output.WriteLine(
                $"{delays.Length} redraws: median {delays[delays.Length / 2]:0.0} ms, slowest {delays[^1]:0.0} ms"
            );
        });

    [FactNeeding("chromium")]
    public Task Each_belief_can_be_a_number_a_study_or_an_opinion() =>
        Visit(async () =>
        {
            await _page.SelectAsync("#sensitivity select", "number");
            await _page.SelectAsync("#specificity select", "opinion");
            await _page.SelectAsync("#prior select", "study");
            await Until(
                @"/--se 0.85 --sp 'beta\(.*\)' --prior 4\/200/.test(document.getElementById('example-command').textContent)"
            );
            await Screenshot("beliefs");
            await Enter("#specificity [name=bound]", "99.5");
            await Until("document.querySelector('#specificity .caution').textContent.includes('move the limit')");
            Assert.Contains("no result", await TextOf("#finding"));
        });

    [TheoryNeeding("chromium", "sh")]
    [InlineData("estimate", "regions.csv", "--weight=population map=regions.geojson format=xlsx", 3)]
    [InlineData("hierarchy", "herds.csv", "--infected=beta(1,1) --region-free=0.5", 2)]
    [InlineData(
        "survey",
        "survey.csv",
        "--weight=weight --strata=province --cluster=village --by=age census=census.csv",
        2
    )]
    [InlineData("regress", "weekly.csv", "term:district=group term:week=time term:sex=slope --by=week", 2)]
    public Task The_copied_command_repeats_the_downloads_to_the_byte(
        string question,
        string table,
        string settings,
        int files
    ) =>
        Visit(async () =>
        {
            await Upload("#data", Repository.Example(table));
            await Finish();
            await _page.ClickAsync($"[name=question][value={question}]");
            foreach (string[] setting in settings.Split(' ').Select(each => each.Split('=')))
            {
                await Choose(setting[0], setting[1]);
            }

            await _page.ClickAsync("#run");
            await Finish();
            string[] downloaded = await DownloadAll();
            await _page.ClickAsync("#copy");
            await Until("document.getElementById('status').textContent.includes('copied')");
            string command = await _page.EvaluateExpressionAsync<string>("navigator.clipboard.readText()");

            Array.ForEach(Directory.GetFiles(Repository.Example("")), file =>
                File.Copy(file, _scratch[Path.GetFileName(file)])
            );
            Shell
                .Finish(
                    Shell.Start(
                        "sh",
                        ["-c", $"gpuprev() {{ dotnet '{Gpuprev.Assembly}' \"$@\"; }}; {command}"],
                        _scratch.Folder
                    )
                )
                .Expect();
            Assert.All(
                settings.Split(' ').Select(each => each.Split('=')[1]).Except(["group", "time", "slope"]),
                value => Assert.Contains(value, command)
            );
            Assert.Equal(files, downloaded.Length);
            Assert.All(downloaded, file =>
                Assert.Equal(File.ReadAllBytes(_scratch[Path.GetFileName(file)]), File.ReadAllBytes(file))
            );
            await Screenshot(question, isWhole: true);
        });

    [FactNeeding("chromium")]
    public Task A_dropped_files_columns_are_corrected_from_menus_and_its_text_stays_text() =>
        Visit(async () =>
        {
            await _page.EvaluateFunctionAsync(
                "text => { const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([text], '-odd name.csv')); document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true })); }",
                $"Survey of 2024\n\nplace,{Hostile},q\nA,3,40\nB,9,60\n{Hostile},1,20\nTotal,13,120\n"
            );
            await Finish("Stopped");
            Assert.Matches("no column holds 'positive'.*Choose with “Column” = positive=NAME", await TextOf("#error"));
            await Choose("--column=positive", Hostile);
            await Choose("--column=tested", "q");
            await Finish();
            await Choose("--count-by", "place");
            await _page.ClickAsync("#run");
            await Finish();
            Assert.Matches("(?s)skipped line 1.*left out line 7", await TextOf("#messages"));
            Assert.Contains(
                Hostile,
                await _page.EvaluateExpressionAsync<string>(
                    "new DOMParser().parseFromString(document.getElementById('report').srcdoc, 'text/html').querySelector('.finding').textContent"
                )
            );
            Assert.True(await Is("document.images.length === 0"));
            Assert.True(await Is("document.getElementById('borrowed').checkVisibility()"));
            await Screenshot("menus", isWhole: true);
        });

    [FactNeeding("chromium")]
    public Task A_setting_that_the_page_does_not_name_has_a_control_all_the_same() =>
        Visit(async () =>
        {
            await Upload("#data", Repository.Example("regions.csv"));
            await Finish();
            await _page.ClickAsync("details:has(#more-settings) summary");
            await Enter("#more-settings [data-name='--level']", "90");
            await _page.ClickAsync("#run");
            await Finish();
            Assert.Contains("--level 90", await TextOf("#command"));
        });

    [FactNeeding("chromium")]
    public Task A_long_run_shows_its_progress_and_can_be_cancelled() =>
        Visit(async () =>
        {
            string table = _scratch.Write(
                "long.csv",
                "positive,tested\n"
                    + string.Concat(Enumerable.Range(0, 3_000_000).Select(row => $"{row % 90},{200 + (row % 700)}\n"))
            );

            // Only two runs have a turn at once, so a third shows progress only if a cancelled one has stopped.
            for (int run = 0; run < 3; run++)
            {
                await (run == 0 ? Upload("#data", table) : _page.ClickAsync("#run"));
                await Until(
                    "document.getElementById('status').textContent.includes('rows') && document.getElementById('progress').value > 0"
                );
                await _page.ClickAsync("#cancel");
                Assert.Equal("Cancelled.", await TextOf("#status"));
            }

            Assert.True(await Is("document.getElementById('results').hidden"));
        });

    [FactNeeding("chromium")]
    public Task A_narrow_window_needs_no_sideways_scrolling_and_every_control_has_a_name() =>
        Visit(async () =>
        {
            await _page.SetViewportAsync(new() { Width = 360, Height = 720 });
            await Until("document.querySelector('#chart svg').viewBox.baseVal.width < 360");
            await Screenshot("narrow");
            await Upload("#data", Repository.Example("weekly.csv"));
            await Finish();
            Assert.True(await Is("document.documentElement.scrollWidth <= innerWidth"));
            Assert.True(
                await Is(
                    "[...document.querySelectorAll('input, select')].every(each => each.ariaLabel || each.labels.length > 0)"
                )
            );
            await Screenshot("narrow-whole", isWhole: true);
        });

    /// <summary>Opens the page, and insists that it asks no other address for anything and meets no error.</summary>
    private async Task Visit(Func<Task> check)
    {
        await using IBrowser browser = await Chromium.LaunchAsync();

        _page = await browser.NewPageAsync();
        _page.DefaultTimeout = 120_000;
        await _page.Client.SendAsync(
            "Browser.grantPermissions",
            new { permissions = (string[])["clipboardReadWrite", "clipboardSanitizedWrite"] }
        );
        List<string> faults = [];
        bool IsOwn(string address) =>
            address.Contains(server.Address.Authority, StringComparison.Ordinal)
            || address.StartsWith("data:", StringComparison.Ordinal);
        _page.Request += (_, request) => faults.AddRange(IsOwn(request.Request.Url) ? [] : [request.Request.Url]);
        _page.PageError += (_, error) => faults.Add(error.Message);
        _page.Console += (_, message) => faults.Add(message.Message.Text);
        await _page.SetViewportAsync(new() { Width = 1240, Height = 720 });
        await _page.GoToAsync(server.Address.AbsoluteUri);
        await _page.WaitForSelectorAsync("#chart svg");
        await check();
        Assert.Empty(faults);
    }

    private Task<bool> Is(string condition) => _page.EvaluateExpressionAsync<bool>(condition);

    private Task<IJSHandle> Until(string condition) => _page.WaitForExpressionAsync(condition);

    private Task<string> TextOf(string selector) =>
        _page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    private async Task Finish(string status = "Done")
    {
        await Until("/^(Done|Stopped)/.test(document.getElementById('status').textContent)");
        Assert.True((await TextOf("#status")).StartsWith(status, StringComparison.Ordinal), await TextOf("#error"));
    }

    private async Task Upload(string selector, string path) =>
        await (await _page.QuerySelectorAsync(selector)).UploadFileAsync(path);

    private async Task Enter(string selector, string text)
    {
        await _page.EvaluateFunctionAsync("selector => document.querySelector(selector).select()", selector);
        await _page.TypeAsync(selector, text);
    }

    private async Task Choose(string name, string value)
    {
        string control = $"[data-name='{name}']";
        Task choice = name switch
        {
            "census" or "map" => Upload(control, Repository.Example(value)),
            "--by" or "--count-by" => _page.ClickAsync($"{control} [value={value}]"),
            _ => _page.SelectAsync(control, value),
        };
        await choice;
        if (name == "map")
        {
            await _page.WaitForSelectorAsync("[data-name='--map-key']");
        }
    }

    private async Task<string[]> DownloadAll()
    {
        string folder = Directory.CreateDirectory(_scratch["downloads"]).FullName;
        await _page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = folder });
        List<string> files = [];
        foreach (IElementHandle link in await _page.QuerySelectorAllAsync("#downloads a"))
        {
            files.Add(Path.Combine(folder, await link.EvaluateFunctionAsync<string>("link => link.download")));
            await link.ClickAsync();
            Assert.True(
                SpinWait.SpinUntil(
                    () => File.Exists(files[^1]) && Directory.GetFiles(folder, "*.crdownload").Length == 0,
                    60_000
                ),
                files[^1]
            );
        }

        return [.. files];
    }

    private Task Screenshot(string name, bool isWhole = false) =>
        Environment.GetEnvironmentVariable("GPUPREV_SCREENSHOTS") is { } folder
            ? _page.ScreenshotAsync(Path.Combine(folder, $"{name}.png"), new() { FullPage = isWhole })
            : Task.CompletedTask;
}
