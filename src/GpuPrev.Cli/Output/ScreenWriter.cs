using Spectre.Console;

namespace GpuPrev.Cli.Output;

/// <summary>A table for people: percentages, no empty columns, and notes beneath. It prints a page at a time, so that memory stays flat.</summary>
internal sealed class ScreenWriter(Column[] columns, Action<string> print) : ObjectTableWriter
{
    private const int PageRows = 5000;

    /// <summary>The first to go when the screen is too narrow.</summary>
    private static readonly string[] Dispensable = ["mcse", "unclipped", "median", "sd", "prob_zero", "rhat", "ess"];

    private readonly List<string[]> _rows = [];

    public override void Finish()
    {
        if (_rows.Count == 0)
        {
            return;
        }

        int width = !Console.IsOutputRedirected && Console.WindowWidth > 20 ? Console.WindowWidth : 120;
        int note = Array.FindIndex(columns, column => column.Name == "note");
        List<string> notes = note < 0 ? [] : [.. _rows.Select(row => row[note]).Where(text => text.Length > 0).Distinct()];
        var numbers = notes.Index().ToDictionary(each => each.Item, each => $"({each.Index + 1})");
        _rows.FindAll(row => note >= 0 && row[note].Length > 0).ForEach(row => row[note] = numbers[row[note]]);

        List<int> shown = [.. Enumerable.Range(0, columns.Length).Where(column => _rows.Exists(row => row[column] != "" && !(columns[column].Name == "prob_zero" && row[column] == "0%")))];
        var table = new Table().Border(TableBorder.None);
        string hidden = "";
        if (_rows.Count == 1)
        {
            table.HideHeaders().AddColumn("").AddColumn("");
            shown.ForEach(column => table.AddRow(new Spectre.Console.Text(Terminal.Printable(columns[column].Name)), new Spectre.Console.Text(_rows[0][column])));
        }
        else
        {
            hidden = Narrow(shown, width);

            // Spectre reserves room for borders that it does not draw, and would break words of a table that fits.
            width = short.MaxValue;
            shown.ForEach(column => table.AddColumn(new TableColumn(new Spectre.Console.Text(Terminal.Printable(columns[column].Name)))
            {
                Alignment = columns[column].Kind == ColumnKind.Text ? Justify.Left : Justify.Right,
            }));
            _rows.ForEach(row => table.AddRow(shown.Select(column => new Spectre.Console.Text(row[column]))));
        }

        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No, ColorSystem = ColorSystemSupport.NoColors, Enrichment = new() { UseDefaultEnrichers = false } });
        console.Profile.Width = width;
        console.Write(table);
        print(text + string.Concat(notes.Select(each => $"{numbers[each]} {each}\n")) + hidden);
        _rows.Clear();
    }

    protected override void Write(object?[] row)
    {
        _rows.Add([.. row.Select((cell, column) => cell is double number ? NumberText.Readable(number, columns[column].Kind) : Terminal.Printable((string?)cell ?? "").Replace('\n', ' '))]);
        if (_rows.Count == PageRows)
        {
            Finish();
        }
    }

    private string Narrow(List<int> shown, int width)
    {
        int[] widths = [.. columns.Select((column, position) => Math.Max(column.Name.Length, _rows.Max(row => row[position].Length)) + 1)];
        int copied = Array.FindIndex(columns, column => column.IsComputed || column.Name == "method");
        int Position(string name) => Array.FindIndex(columns, column => column.Name == name);
        IEnumerable<int> inputs = Enumerable.Range(1, Math.Max(copied - 1, 0)).Reverse().OrderBy(column => columns[column].Name is "positive" or "tested");
        List<string> hidden = [];
        foreach (int column in Dispensable.Select(Position).Concat(inputs).Append(Position("apparent")))
        {
            if (shown.Sum(each => widths[each]) > width && shown.Remove(column))
            {
                hidden.Add(Terminal.Printable(columns[column].Name));
            }
        }

        return hidden.Count == 0 ? "" : $"Not shown, for room: {string.Join(", ", hidden)}. A pipe or -o FILE gets every column.\n";
    }
}
