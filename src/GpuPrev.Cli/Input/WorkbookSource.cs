using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace GpuPrev.Cli.Input;

/// <summary>One sheet of an xlsx or xls workbook.</summary>
internal sealed class WorkbookSource : RowSource
{
    /// <summary>Shared strings and styles are held in memory whole.</summary>
    private const long MostHeldBytes = 512L << 20;

    private readonly IExcelDataReader _reader;
    private long _line;

    public WorkbookSource(Stream stream, string? sheet, Func<string[], bool> isHeader, Action<string> say)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _reader = Guard(() =>
        {
            RefuseExpansion(stream);
            return ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
        });
        int chosen = Guard(() => Choose(sheet, isHeader));
        _reader.Reset();
        for (int passed = 0; passed < chosen; passed++)
        {
            _reader.NextResult();
        }

        _line = 0;
        if (_reader.ResultsCount > 1)
        {
            say($"reading the sheet '{_reader.Name}'");
        }
    }

    public override bool Read(RowChunk chunk) => Guard(() =>
    {
        if (!_reader.Read())
        {
            return false;
        }

        CheckWidth(_reader.FieldCount, ++_line);
        for (int column = 0; column < _reader.FieldCount; column++)
        {
            object? value = _reader.GetValue(column);

            // A code such as 01001 is often a number with the format 00000, and 4.9% is 0.049 with a percent format.
            string format = value is double or int ? _reader.GetNumberFormatString(column) ?? "" : "";
            string text = format.Length > 1 && !format.AsSpan().ContainsAnyExcept('0') && value is IFormattable code && double.IsInteger(Convert.ToDouble(value, null)) ? code.ToString(format, null)
                : format.EndsWith('%') ? Text.Of($"{Convert.ToDouble(value, null) * 100:G15}%")
                : Cells.Format(value);
            CheckCell(text.Length, _line, column);
            chunk.Add(text);
        }

        chunk.EndRow(_line);
        return true;
    });

    public override void Dispose() => _reader.Dispose();

    private static TResult Guard<TResult>(Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not UsageException)
        {
            throw new UsageException($"cannot read the workbook ({error.Message.TrimEnd('.')}); save it again as xlsx without a password, or as CSV", error);
        }
    }

    /// <summary>.NET stops unpacking an entry at its declared size, so the declared sizes bound the work.</summary>
    private static void RefuseExpansion(Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            double expanded = archive.Entries.Sum(entry => (double)entry.Length);
            if (expanded > InputFile.MostExpandedBytes || expanded > Math.Max(200.0 * stream.Length, 32 << 20)
                || archive.Entries.Any(entry => entry.Length > MostHeldBytes && !entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)))
            {
                throw new UsageException(Text.Of($"the workbook expands to {expanded / (1 << 20):N0} MB, and the limits are 2 GB, 200 times its size and 512 MB of shared text; save the table as CSV"));
            }
        }

        stream.Position = 0;
    }

    private int Choose(string? wanted, Func<string[], bool> isHeader)
    {
        List<string> names = [];
        List<int> fitting = [];
        do
        {
            var rows = new RowChunk();
            while (wanted is null && _reader.ResultsCount > 1 && _reader.VisibleState == "visible" && rows.Count < HeaderSearchRows && Read(rows))
            {
                if (isHeader(rows.Cells(rows.Count - 1)))
                {
                    fitting.Add(names.Count);
                    break;
                }
            }

            names.Add(_reader.Name);
        }
        while (_reader.NextResult());

        if (wanted is null)
        {
            return fitting.Count <= 1 ? fitting.FirstOrDefault()
                : throw new UsageException($"the sheets {string.Join(" and ", fitting.Select(sheet => $"'{names[sheet]}'"))} each hold a table; choose one with --sheet");
        }

        int named = names.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        return named >= 0 ? named
            : int.TryParse(wanted, out int number) && number >= 1 && number <= names.Count ? number - 1
            : throw new UsageException($"--sheet: there is no sheet '{wanted}'; the workbook has {string.Join(", ", names.Select(name => $"'{name}'"))}");
    }
}
