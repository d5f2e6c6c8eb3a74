using Spectre.Console;
using Cell = Spectre.Console.Text;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// A table for people: percentages, no empty columns, and notes beneath. It prints a page at a time, so that memory
/// stays flat.
/// </summary>
internal sealed class ScreenWriter(Column[] columns, Action<string> print) : ObjectTableWriter
{
    private const int PageRows = 5000;
    private const int UsualWidth = 120;

    /// <summary>The first to go when the screen is too narrow.</summary>
    private static readonly string[] Dispensable =
    [
        "ess_tail",
        "ess_bulk",
        "mcse",
        "unclipped",
        "median",
        "sd",
        "prob_zero",
        "rhat",
        "ess",
        "reference_tested",
        "reference_positive",
        "design_effect",
        "apparent_se",
    ];

    private readonly List<string[]> _rows = [];

    private static int ScreenWidth =>
        !Console.IsOutputRedirected && Console.WindowWidth > 20 ? Console.WindowWidth : UsualWidth;

    public override void Finish()
    {
        if (_rows.Count == 0)
        {
            return;
        }

        string footnotes = UnitLine() + MoveNotesBeneath();
        List<int> shown = [.. Enumerable.Range(0, columns.Length).Where(SaysAnything)];
        if (_rows.Count == 1)
        {
            print(Render(Upright(shown), ScreenWidth) + footnotes);
        }
        else
        {
            string hidden = Narrow(shown, ScreenWidth);

            // Spectre reserves room for borders that it does not draw, and would break words of a table that fits.
            print(Render(Across(shown), short.MaxValue) + footnotes + hidden);
        }

        _rows.Clear();
    }

    protected override void Write(object?[] row)
    {
        string Show(object? cell, int column) =>
            cell is double number
                ? columns[column].Readable(number)
                : Terminal.Printable((string?)cell ?? "").Replace('\n', ' ');
        _rows.Add([.. row.Select(Show)]);
        if (_rows.Count == PageRows)
        {
            Finish();
        }
    }

    private static string Render(Table table, int width)
    {
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = width;
        console.Write(table);
        return text.ToString();
    }

    private int PositionOf(string name) => Array.FindIndex(columns, column => column.Name == name);

    private string HeadingOf(int column) => Terminal.Printable(columns[column].Name);

    private bool SaysAnything(int column)
    {
        string nothing = columns[column].Name == "prob_zero" ? "0%" : "";
        return _rows.Exists(row => row[column] != "" && row[column] != nothing);
    }

    private string UnitLine() =>
        Array.Find(columns, column => column.Scale != RateScale.Percent) is { } rate
            ? $"Prevalences are {rate.Scale.Unit}.\n"
            : "";

    /// <summary>Replaces each note with a number, and returns the numbered notes.</summary>
    private string MoveNotesBeneath()
    {
        int column = PositionOf("note");
        var marks = new OrderedDictionary<string, string>();
        foreach (string[] row in _rows.Where(row => column >= 0 && row[column].Length > 0))
        {
            marks.TryAdd(row[column], $"({marks.Count + 1})");
            row[column] = marks[row[column]];
        }

        return string.Concat(marks.Select(each => $"{each.Value} {each.Key}\n"));
    }

    /// <summary>A single row, with a line for each of its cells.</summary>
    private Table Upright(List<int> shown)
    {
        Table table = new Table().Border(TableBorder.None).HideHeaders().AddColumn("").AddColumn("");
        shown.ForEach(column => table.AddRow(new Cell(HeadingOf(column)), new Cell(_rows[0][column])));
        return table;
    }

    private Table Across(List<int> shown)
    {
        Table table = new Table().Border(TableBorder.None);
        foreach (int column in shown)
        {
            Justify alignment = columns[column].Kind == ColumnKind.Text ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(new Cell(HeadingOf(column))) { Alignment = alignment });
        }

        _rows.ForEach(row => table.AddRow(shown.Select(column => new Cell(row[column]))));
        return table;
    }

    /// <summary>Removes columns until the rest fit, and returns a line that says which.</summary>
    private string Narrow(List<int> shown, int width)
    {
        int WidthOf(Column column, int position) =>
            Math.Max(column.Name.Length, _rows.Max(row => row[position].Length)) + 1;
        int[] widths = [.. columns.Select(WidthOf)];
        List<string> hidden = [];
        foreach (int column in LeastNeededFirst())
        {
            if (shown.Sum(each => widths[each]) > width && shown.Remove(column))
            {
                hidden.Add(HeadingOf(column));
            }
        }

        return hidden.Count == 0
            ? ""
            : $"Not shown, for room: {string.Join(", ", hidden)}. A pipe or an output file gets every column.\n";
    }

    /// <summary>
    /// The input's columns go from the right, with the counts last. Its first column names the row, and stays.
    /// </summary>
    private IEnumerable<int> LeastNeededFirst()
    {
        int firstOfOurs = Array.FindIndex(columns, column => column.IsComputed || column.Name == "method");
        IEnumerable<int> copied = Enumerable.Range(1, Math.Max(firstOfOurs - 1, 0)).Reverse();
        IEnumerable<int> countsLast = copied.OrderBy(column => columns[column].Name is Role.Positive or Role.Tested);
        return [.. Dispensable.Select(PositionOf), .. countsLast, PositionOf("apparent")];
    }
}
