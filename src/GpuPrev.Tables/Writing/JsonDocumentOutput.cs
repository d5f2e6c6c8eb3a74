using System.Text.Json.Nodes;

namespace GpuPrev.Tables.Writing;

/// <summary>A small JSON document, escaped as JSON tables are.</summary>
internal static class JsonDocumentOutput
{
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
