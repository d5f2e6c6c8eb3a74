using System.Text.Json.Nodes;

namespace GpuPrev.Tables.Writing;

/// <summary>A small JSON document, escaped as JSON tables are.</summary>
internal static class JsonDocumentOutput
{
    public static JsonArray List<TItem>(IEnumerable<TItem> items, Func<TItem, JsonNode?> describe) =>
        new([.. items.Select(describe)]);

    /// <summary>JSON has no NaN or infinity, so they are null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    public static void Write(string? path, JsonNode document, Terminal terminal)
    {
        string text =
            document.ToJsonString(
                new()
                {
                    WriteIndented = true,
                    Encoder = JsonTableWriter.Encoder,
                    NewLine = "\n",
                }
            ) + "\n";
        if (path is null or "-")
        {
            terminal.Print(text);
        }
        else
        {
            AtomicFile.Write(path, text);
        }
    }
}
