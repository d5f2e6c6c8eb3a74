using System.IO.Compression;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Worksheets;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// xlsx. Text goes into text cells, never formulas. Rows beyond a sheet's limit continue on the next sheet.
/// </summary>
internal sealed partial class WorkbookWriter : ObjectTableWriter, IDisposable
{
    private const int SheetRows = 1_048_576;
    private const int LongestText = 32_767;

    private readonly Stream _target;
    private readonly Column[] _columns;
    private readonly FileStream _draft = TemporaryFile.Create();
    private readonly Action<Notice> _tell;
    private readonly Spreadsheet _workbook;
    private int _sheets;
    private int _rows;

    public WorkbookWriter(Stream target, Column[] columns, Action<Notice> tell)
    {
        _tell = tell;
        _target = target;
        _columns = columns;
        var options = new SpreadCheetahOptions
        {
            DocumentProperties = null,
            CompressionLevel = SpreadCheetahCompressionLevel.Fastest,
        };
        _workbook = Spreadsheet.CreateNewAsync(_draft, options).AsTask().GetAwaiter().GetResult();
        StartSheet();
    }

    /// <summary>The parts are packed again with a fixed date, so that equal results give equal bytes.</summary>
    public override void Finish()
    {
        _workbook.FinishAsync().AsTask().GetAwaiter().GetResult();
        _workbook.Dispose();
        using var draft = new ZipArchive(_draft, ZipArchiveMode.Read);
        using var final = new ZipArchive(_target, ZipArchiveMode.Create, leaveOpen: true);
        foreach (ZipArchiveEntry part in draft.Entries)
        {
            ZipArchiveEntry copy = final.CreateEntry(part.FullName);
            copy.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using Stream from = part.Open();
            using Stream to = copy.Open();
            from.CopyTo(to);
        }
    }

    public void Dispose() => _draft.Dispose();

    protected override void Write(object?[] row)
    {
        if (_rows == SheetRows)
        {
            StartSheet();
        }

        Add([.. row.Zip(_columns, ToCell)]);
    }

    private DataCell ToCell(object? cell, Column column) =>
        cell switch
        {
            double number when double.IsFinite(number) => new(number),
            double number => new(number > 0 ? "Inf" : "-Inf"),
            string text when column.Kind == ColumnKind.CopiedNumber && NumberText.IsPlain(text, out double number) =>
                new(number),
            string { Length: > LongestText } => throw new UsageException(
                $"a cell of column '{column.Name}' is longer than the {LongestText} characters that xlsx "
                    + "allows; write CSV instead"
            ),
            _ => new(cell is string text ? Escaped(text) : null),
        };

    /// <summary>
    /// What XML cannot hold is written as _x0007_, which spreadsheets turn back (ECMA-376, part 1, 22.9.2.19).
    /// </summary>
    private string Escaped(string text) =>
        NeedsEscape()
            .Replace(text, match =>
            {
                if (match.Value != "_")
                {
                    _tell(
                        Notice.Remark(
                            NoticeCode.SpecialText,
                            "some text holds control characters; xlsx keeps them as codes such as _x0007_, "
                                + "which some readers show"
                        )
                    );
                }

                return Text.Of($"_x{(int)match.Value[0]:X4}_");
            });

    /// <summary>
    /// Control characters, non-characters, half a surrogate pair, and text that already looks like a code.
    /// </summary>
    [GeneratedRegex(
        @"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)"
            + @"|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex NeedsEscape();

    private void StartSheet()
    {
        _sheets++;
        string name = _sheets == 1 ? "results" : $"results {_sheets}";
        var options = new WorksheetOptions { FrozenRows = 1 };
        _workbook.StartWorksheetAsync(name, options).AsTask().GetAwaiter().GetResult();
        _rows = 0;
        Add(Array.ConvertAll(_columns, column => new DataCell(Escaped(column.Name))));
    }

    private void Add(DataCell[] cells)
    {
        _workbook.AddRowAsync(cells).AsTask().GetAwaiter().GetResult();
        _rows++;
    }
}
