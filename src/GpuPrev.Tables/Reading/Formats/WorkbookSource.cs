using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace GpuPrev.Tables.Reading;

/// <summary>One sheet of an xlsx or xls workbook.</summary>
internal sealed class WorkbookSource : RowSource
{
    /// <summary>Shared strings and styles are held in memory whole.</summary>
    private const long MostHeldBytes = 512L << 20;

    private readonly IExcelDataReader _reader;
    private long _line;

    public WorkbookSource(Stream stream, string? sheet, Func<RowChunk, bool> holdsTable, Action<Notice> tell)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _reader = Guard(() =>
        {
            CheckArchive(stream);
            return ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
        });
        int chosen = Guard(() => Choose(sheet, holdsTable));
        _reader.Reset();
        for (int passed = 0; passed < chosen; passed++)
        {
            _reader.NextResult();
        }

        _line = 0;
        Format = new(FileKind.Workbook) { Sheet = _reader.Name };
        if (_reader.ResultsCount > 1)
        {
            Message others = sheet is null
                ? Message.Of($", of {_reader.ResultsCount}; {Setting("sheet")} chooses another")
                : "";
            tell(
                Notice.Remark(
                    NoticeCode.SheetChosen,
                    $"reading the sheet '{_reader.Name}'{others}",
                    ("sheet", _reader.Name)
                )
            );
        }
    }

    public override IReadOnlyList<MergedRange> Merged =>
        field ??= [
            .. (_reader.MergeCells ?? [])
                .Where(range => range.ToRow > range.FromRow)
                .Select(range => new MergedRange(range.FromRow + 1, range.ToRow + 1, range.FromColumn)),
        ];

    public override bool Read(RowChunk chunk) => Guard(() => ReadRow(chunk));

    public override void Dispose() => _reader.Dispose();

    private static TResult Guard<TResult>(Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not UsageException)
        {
            throw new UsageException(
                $"cannot read the workbook ({error.Message.TrimEnd('.')}); "
                    + "save it again as xlsx without a password, or as CSV",
                error
            );
        }
    }

    /// <summary>.NET stops unpacking an entry at its declared size, so the declared sizes bound the work.</summary>
    private static void CheckArchive(Stream stream)
    {
        bool isZip = stream.ReadByte() == 'P';
        if (isZip)
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            ForeignFormats.Refuse(archive);
            double expanded = archive.Entries.Sum(entry => (double)entry.Length);
            double allowed = Math.Clamp(200.0 * stream.Length, 32 << 20, InputFile.MostExpandedBytes);
            IEnumerable<ZipArchiveEntry> held = archive.Entries.Where(entry =>
                !entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
            );
            if (expanded > allowed || held.Any(entry => entry.Length > MostHeldBytes))
            {
                throw new UsageException(
                    Text.Of($"the workbook expands to {expanded / (1 << 20):N0} MB, ")
                        + "and the limits are 2 GB, 200 times its size and 512 MB of shared text; "
                        + "save the table as CSV"
                );
            }
        }

        stream.Position = 0;
    }

    private static int SheetNamed(string wanted, List<string> names)
    {
        int named = names.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named >= 0)
        {
            return named;
        }

        if (int.TryParse(wanted, out int number) && number >= 1 && number <= names.Count)
        {
            return number - 1;
        }

        throw new UsageException(
            $"{Setting("sheet")}: there is no sheet '{wanted}'; the workbook has "
                + $"{string.Join(", ", names.Select(name => $"'{name}'"))}"
        );
    }

    private bool ReadRow(RowChunk chunk)
    {
        if (!_reader.Read())
        {
            return false;
        }

        _line++;
        CheckWidth(_reader.FieldCount, _line);
        for (int column = 0; column < _reader.FieldCount; column++)
        {
            string text = TextOf(column);
            CheckCell(text.Length, _line, column);
            chunk.Add(text);
        }

        chunk.EndRow(_line);
        return true;
    }

    private string TextOf(int column)
    {
        object? value = _reader.GetValue(column);
        return value is double or int
            ? CellFormat.Apply(Convert.ToDouble(value, null), _reader.GetNumberFormatString(column) ?? "")
            : Cells.Format(value);
    }

    /// <summary>The filled cells beside the first of each row, of which a sheet of notes has few.</summary>
    private static int SideCells(RowChunk top) =>
        Enumerable.Range(0, top.Count).Sum(row => Math.Max(top.Cells(row).Count(cell => cell.Length > 0) - 1, 0));

    /// <summary>
    /// The sheet that is named, or else the one visible sheet that holds a table. If none has the columns that are
    /// wanted, it is the one most like a table, so that the complaint is about its columns.
    /// </summary>
    private int Choose(string? wanted, Func<RowChunk, bool> holdsTable)
    {
        List<string> names = [];
        List<int> withTables = [];
        (int Sheet, int Cells) fullest = default;
        do
        {
            bool isCandidate = wanted is null && _reader.ResultsCount > 1 && _reader.VisibleState == "visible";
            RowChunk top = isCandidate ? ReadTop(new()) : new();
            fullest = SideCells(top) > fullest.Cells ? (names.Count, SideCells(top)) : fullest;
            if (isCandidate && holdsTable(top))
            {
                withTables.Add(names.Count);
            }

            names.Add(_reader.Name);
        } while (_reader.NextResult());

        if (withTables.Count > 1)
        {
            string sheets = string.Join(" and ", withTables.Select(sheet => $"'{names[sheet]}'"));
            throw new UsageException($"the sheets {sheets} each hold a table; choose one with {Setting("sheet")}");
        }

        return wanted is null ? withTables.FirstOrDefault(fullest.Sheet) : SheetNamed(wanted, names);
    }
}
