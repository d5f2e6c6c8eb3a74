using System.Text.Json;
using System.Text.Json.Nodes;

namespace GpuPrev.Tables.Writing;

/// <summary>Writes a job's notices as JSON, each with the rows that it touches.</summary>
internal sealed class NoticeLog : IDisposable
{
    private const int Version = 1;

    /// <summary>
    /// Beyond this many runs of rows, those so far are written, so that memory stays flat. A notice may then come again.
    /// </summary>
    private const int MostRunsHeld = 100_000;

    private readonly OrderedDictionary<(Notice Notice, OutputTable Table), List<(long First, long Last)>> _rows = [];
    private readonly long[] _rowCounts = new long[Enum.GetValues<OutputTable>().Length];
    private readonly AtomicFile? _file;
    private readonly Utf8JsonWriter _writer;
    private int _runsHeld;

    public NoticeLog(string path, Terminal terminal)
    {
        _file = path == "-" ? null : new(path);
        _writer = new(_file?.Stream ?? terminal.OpenOutput(), new() { Encoder = JsonTableWriter.Encoder });
        _writer.WriteStartObject();
        _writer.WriteNumber("version", Version);
        _writer.WriteStartArray("notices");
    }

    /// <summary>Without the rows that it touches.</summary>
    public static JsonObject Describe(Notice notice) =>
        new()
        {
            ["code"] = Text.Name(notice.Code),
            ["severity"] = Text.Name(notice.Severity),
            ["status"] = Text.Name(notice.Status),
            ["text"] = notice.Text,
            ["parts"] = JsonDocumentOutput.List(notice.Message.Parts, DescribeItem),
            ["values"] = new JsonObject(
                notice
                    .Values.DistinctBy(each => each.Name)
                    .Select(each => KeyValuePair.Create(each.Name, DescribeItem(each.Value)))
            ),
        };

    /// <summary>Takes the notices of a table's next row.</summary>
    public void AddRow(NoticeList notices, OutputTable table)
    {
        long row = ++_rowCounts[(int)table];
        foreach (Notice notice in notices)
        {
            _rows.TryAdd((notice, table), []);
            List<(long First, long Last)> runs = _rows[(notice, table)];
            if (runs is [.., var last] && last.Last == row - 1)
            {
                runs[^1] = (last.First, row);
            }
            else
            {
                runs.Add((row, row));
                _runsHeld++;
            }
        }

        if (_runsHeld > MostRunsHeld)
        {
            WriteHeld();
        }
    }

    /// <param name="told">The notices that were told on the terminal. Those of rows are among them too.</param>
    public void Commit(IEnumerable<Notice> told)
    {
        foreach (Notice notice in told.Except(_rows.Keys.Select(key => key.Notice)))
        {
            Describe(notice).WriteTo(_writer);
        }

        WriteHeld();
        _writer.WriteEndArray();
        _writer.WriteEndObject();
        _writer.Dispose();
        _file?.Commit("\n");
    }

    public void Dispose()
    {
        _writer.Dispose();
        _file?.Dispose();
    }

    private static JsonNode? DescribeItem(object item) =>
        item switch
        {
            string text => text,
            Mention setting => new JsonObject { ["setting"] = setting.Name, ["value"] = setting.Value },
            _ => JsonDocumentOutput.Number(Convert.ToDouble(item, null)),
        };

    private void WriteHeld()
    {
        foreach (((Notice notice, OutputTable table), List<(long First, long Last)> runs) in _rows)
        {
            JsonObject entry = Describe(notice);
            entry["table"] = Text.Name(table);
            entry["rows"] = JsonDocumentOutput.List(runs, run => new JsonArray(run.First, run.Last));
            entry.WriteTo(_writer);
        }

        _writer.Flush();
        _rows.Clear();
        _runsHeld = 0;
    }
}

/// <summary>The tables of a job whose rows have notices.</summary>
internal enum OutputTable
{
    Results,
    Totals,
}
