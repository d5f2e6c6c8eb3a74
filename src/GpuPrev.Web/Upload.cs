using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace GpuPrev.Web;

/// <summary>The analysis that the page asks for.</summary>
/// <param name="Command">One of the tool's.</param>
/// <param name="Flags">Each as <c>--flag=value</c>.</param>
/// <param name="Format">The results' extension.</param>
internal sealed record Choices(string Command, string[] Flags, string Format = "csv");

/// <summary>A request's files and choices, held in memory until it is answered.</summary>
internal sealed class Upload
{
    public const long MostBytes = 256 << 20;

    private static readonly string[] Commands = ["estimate", "hierarchy", "survey", "regress"];

    private readonly Dictionary<string, string> _names = [];
    private Choices? _choices;

    private Upload() { }

    public MemoryFolder Folder { get; } = new();

    /// <summary>The tool's words. The files have the names that they had on the user's disk.</summary>
    public string[] Words { get; private set; } = [];

    /// <exception cref="ArgumentException">The request is not one that the page makes.</exception>
    public static async Task<Upload> ReadAsync(HttpRequest request, Catalogue catalogue, CancellationToken cancellation)
    {
        string? boundary = MediaTypeHeaderValue.TryParse(request.ContentType, out MediaTypeHeaderValue? type)
            ? HeaderUtilities.RemoveQuotes(type.Boundary).Value
            : null;
        Require.That(!string.IsNullOrEmpty(boundary), "the request must be a form with files");

        var upload = new Upload();
        var reader = new MultipartReader(boundary, request.Body, bufferSize: 1 << 16);
        while (await reader.ReadNextSectionAsync(cancellation) is { } section)
        {
            if (section.AsFileSection() is { } file)
            {
                using var bytes = new MemoryStream();
                await section.Body.CopyToAsync(bytes, cancellation);
                upload.Add(file.Name, file.FileName, new(bytes.GetBuffer(), 0, (int)bytes.Length));
            }
            else
            {
                upload._choices = await Wire.ReadAsync<Choices>(section.Body, cancellation);
            }
        }

        upload.Words = upload.ToWords(catalogue);
        return upload;
    }

    private void Add(string part, string name, ArraySegment<byte> bytes)
    {
        Require.That(part is "data" or "census" or "map", "the files are data, census and map");
        Require.That(
            name.Length is > 0 and <= 200 && !name.AsSpan().ContainsAny('/', '\\') && !name.Any(char.IsControl),
            "a file's name must be a plain one, with no folder"
        );

        // Such a name would be taken for a flag.
        name = name.StartsWith('-') ? "./" + name : name;
        Require.That(
            _names.TryAdd(part, name) && Folder.Inputs.TryAdd(name, bytes),
            $"two of the files are named '{name}'; rename one"
        );
    }

    private string[] ToWords(Catalogue catalogue)
    {
        Require.That(_choices is not null && _names.ContainsKey("data"), "the request needs a file and the choices");
        Require.That(
            Commands.Contains(_choices.Command) && _choices.Format is "csv" or "xlsx",
            "the page has no such analysis or format"
        );
        foreach (string? flag in _choices.Flags)
        {
            Require.That(catalogue.Allows(_choices.Command, flag), $"the page cannot give {flag}");
        }

        // The settings for files are made here, from the parts that were sent.
        string data = _names["data"];
        string stem = Path.Join(Path.GetDirectoryName(data), Path.GetFileName(data).Split('.')[0]);
        return
        [
            _choices.Command,
            data,
            .. _choices.Flags,
            .. _names.Where(each => each.Key != "data").Select(each => Flags.ToWord(Setting(each.Key, each.Value))),
            Flags.ToWord(Setting("output", $"{stem}-results.{_choices.Format}")),
            Flags.ToWord(Setting("report", $"{stem}-report.html")),
        ];
    }
}
