using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Text.Json;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Web;

public sealed class ServerTests(Server server) : IClassFixture<Server>, IDisposable
{
    private const string Table = "positive,tested\n4,130\n";

    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = server.Address,
    };

    public void Dispose() => _client.Dispose();

    [Fact]
    public void It_listens_on_loopback_only()
    {
        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(
            [IPAddress.Loopback],
            listeners.Where(each => each.Port == server.Address.Port).Select(each => each.Address)
        );
    }

    [Theory]
    [InlineData("Host", "localhost:1234", HttpStatusCode.OK)]
    [InlineData("Host", "elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("Host", "127.0.0.1.elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public async Task A_foreign_host_or_origin_is_refused(string header, string value, HttpStatusCode status)
    {
        _client.DefaultRequestHeaders.Add(header, value);
        Assert.Equal(status, (await _client.GetAsync(server.Address)).StatusCode);
        Assert.Equal(status, (await Analyse("a.csv", "estimate", "--se=1", "--sp=1")).StatusCode);
    }

    [Theory]
    [InlineData("secret.csv")]
    [InlineData("..%2Fsecret.csv")]
    [InlineData("gpuprev.dll")]
    public async Task No_file_is_served(string path) =>
        Assert.Equal(HttpStatusCode.NotFound, (await _client.GetAsync(new Uri(server.Address, path))).StatusCode);

    [Theory]
    [InlineData("../a.csv", "estimate", "--se=1")]
    [InlineData("a.csv", "merge", "--se=1")]
    [InlineData("a.csv", "survey", "--census=secret.csv")]
    [InlineData("a.csv", "estimate", "--map=secret.csv")]
    [InlineData("a.csv", "estimate", "--draws=written.csv")]
    [InlineData("a.csv", "estimate", "--by")]
    [InlineData("a.csv", "estimate", "--notices=written.json")]
    [InlineData("a.csv", "estimate", "--read-plan=written.json")]
    [InlineData("a.csv", "estimate", "--slurm=2")]
    [InlineData("a.csv", "estimate", "secret.csv")]
    public async Task No_request_can_name_a_path(string name, string command, string flag) =>
        Assert.Equal(HttpStatusCode.BadRequest, (await Analyse(name, command, flag)).StatusCode);

    [Fact]
    public async Task An_upload_is_read_in_place_of_a_file_of_its_name_and_nothing_is_kept()
    {
        string answer = await (
            await Analyse("secret.csv", "estimate", "--se=0.5", "--sp=0.995")
        ).Content.ReadAsStringAsync();
        JsonElement results = answer
            .Split('\n')[..^1]
            .Select(line => JsonElement.Parse(line))
            .First(each => each.TryGetProperty("file", out _));
        Assert.Equal(
            Pipe(Table, "estimate - --se 0.5 --sp 0.995").Output,
            System.Text.Encoding.UTF8.GetString(results.GetProperty("piece").GetBytesFromBase64())
        );
        Assert.Equal(["secret.csv"], server.Files);
    }

    [Theory]
    [InlineData("analysis", 300 << 20, "256 MB")]
    [InlineData("example", 1 << 20, "64 KB")]
    public async Task An_oversized_request_is_refused_before_it_is_sent(string path, int length, string limit)
    {
        using var connection = new System.Net.Sockets.TcpClient(server.Address.Host, server.Address.Port);
        await connection
            .GetStream()
            .WriteAsync(
                System.Text.Encoding.ASCII.GetBytes(
                    $"POST /{path} HTTP/1.0\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n"
                )
            );
        using var reader = new StreamReader(connection.GetStream());
        Assert.Matches($"(?s) 413 .*too large.*{limit}", await reader.ReadToEndAsync());
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("{\"positive\": 1}")]
    public async Task A_malformed_request_is_refused(string body)
    {
        using var content = new StringContent(body);
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await _client.PostAsync(new Uri("example", UriKind.Relative), content)).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await _client.PostAsync(new Uri("analysis", UriKind.Relative), content)).StatusCode
        );
    }

    /// <summary>The opinion is the one that PriorGen turns into beta(2.149932, 7.516281).</summary>
    [Fact]
    public async Task The_example_is_what_its_command_gives()
    {
        var example = new
        {
            positive = 30,
            tested = 200,
            sensitivity = new { kind = "number", value = 90.1 },
            specificity = new
            {
                kind = "study",
                correct = 98,
                total = 100,
            },
            prior = new
            {
                kind = "opinion",
                value = 15,
                bound = 40,
                certainty = 90,
            },
        };
        JsonElement shown = await (
            await _client.PostAsJsonAsync("example", example)
        ).Content.ReadFromJsonAsync<JsonElement>();
        string command = shown.GetProperty("command").GetString();
        Row row = Run(command.Replace("'", "")["gpuprev ".Length..]).Expect().Rows.Single();
        Assert.Matches(@"--se 0.901 --sp 98/100 --prior 'beta\(2\.1499\d+,7\.51\d+\)'", command);
        Assert.Contains(
            $"{row.Number("estimate"):0.00%} (95% interval {row.Number("lower"):0.00%} to {row.Number("upper"):0.00%})",
            shown.GetProperty("finding").GetString()
        );
    }

    [Fact]
    public void A_port_that_is_taken_is_named() =>
        Assert.Contains(
            "is taken",
            Shell.Finish(Start($"serve --no-browser --port {server.Address.Port}")).Expect(2).Error
        );

    [Fact]
    public void No_other_command_needs_the_web_framework() =>
        Assert.DoesNotContain("AspNetCore", File.ReadAllText(Path.ChangeExtension(Assembly, "runtimeconfig.json")));

    private async Task<HttpResponseMessage> Analyse(string name, string command, params string[] flags)
    {
        using var form = new MultipartFormDataContent
        {
            { JsonContent.Create(new { command, flags }), "choices" },
            { new StringContent(Table), "data", name },
        };
        return await _client.PostAsync(new Uri("analysis", UriKind.Relative), form);
    }
}
