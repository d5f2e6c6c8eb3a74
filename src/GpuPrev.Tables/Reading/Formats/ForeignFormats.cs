using System.IO.Compression;

namespace GpuPrev.Tables.Reading;

/// <summary>Knows, by their first bytes, the formats that are often offered and cannot be read.</summary>
internal static class ForeignFormats
{
    private static ReadOnlySpan<byte> SasMark => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60];

    private static ReadOnlySpan<byte> XzMark => [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0];

    /// <exception cref="UsageException">It is one of them. The message says how to export it.</exception>
    public static void Refuse(ReadOnlySpan<byte> start) =>
        Refuse(Recognise(start) is var (format, export) ? (format, $"export it as CSV: {export}") : null);

    /// <summary>For a zip file, which is what an xlsx workbook is, and many other things.</summary>
    /// <inheritdoc cref="Refuse(ReadOnlySpan{byte})"/>
    public static void Refuse(ZipArchive archive) => Refuse(Recognise(archive));

    private static void Refuse((string Format, string Export)? found)
    {
        if (found is var (format, export))
        {
            throw new UsageException($"the input is {format}, which cannot be read; {export}");
        }
    }

    private static (string Format, string Export)? Recognise(ZipArchive archive)
    {
        const string SaveAs = "open it in a spreadsheet, and save it as CSV or as a plain Excel workbook (xlsx)";
        ZipArchiveEntry? Entry(string path) =>
            archive.Entries.FirstOrDefault(entry =>
                entry.FullName.Replace('\\', '/').EndsWith(path, StringComparison.OrdinalIgnoreCase)
            );
        if (Entry("workbook.xml") is { } workbook)
        {
            return SaysEarly(workbook, "purl.oclc.org/ooxml") ? ("a Strict Open XML workbook", SaveAs) : null;
        }

        if (Entry("workbook.bin") is not null)
        {
            return ("an Excel binary workbook (xlsb)", SaveAs);
        }

        if (Entry("mimetype") is { } type && SaysEarly(type, "opendocument.spreadsheet"))
        {
            return ("an OpenDocument spreadsheet (ods)", SaveAs);
        }

        if (Entry("word/document.xml") is not null || Entry("mimetype") is not null)
        {
            return ("a text document", "copy its table into a spreadsheet, and save that");
        }

        IEnumerable<string> files = archive.Entries.Where(entry => entry.Length > 0).Select(entry => entry.FullName);
        return (
            $"a zip archive of {Wording.Quoted(files, most: 5)}",
            "unpack it, and name the file that holds the table"
        );
    }

    private static bool SaysEarly(ZipArchiveEntry entry, string mark)
    {
        char[] start = new char[2048];
        using var reader = new StreamReader(entry.Open());
        return start.AsSpan(0, reader.ReadBlock(start)).Contains(mark, StringComparison.Ordinal);
    }

    private static (string Format, string Export)? Recognise(ReadOnlySpan<byte> start)
    {
        static string InR(string read) => $"in R, write.csv({read}, \"data.csv\", row.names = FALSE)";
        static string Labelled(string reader) => InR($"haven::as_factor(haven::{reader}(FILE))");

        // An old Stata file begins with its release, the byte order, a one and a zero.
        if (start is [>= 102 and <= 112, 1 or 2, 1, 0, ..])
        {
            return (
                "a Stata file from before version 8",
                $"in Stata, export delimited using data.csv; or {Labelled("read_dta")}"
            );
        }

        if (start.StartsWith(SasMark))
        {
            return ("a SAS data set", $"in SAS, PROC EXPORT with DBMS=CSV; or {Labelled("read_sas")}");
        }

        if (start.StartsWith("**COMPRESSED**"u8))
        {
            return ("a SAS file from PROC CPORT", "in SAS, PROC CIMPORT, and then PROC EXPORT with DBMS=CSV");
        }

        return start switch
        {
            [(byte)'R', (byte)'D', (byte)'X' or (byte)'A', (byte)'2' or (byte)'3', (byte)'\n', ..] => (
                "an R workspace",
                InR("get(load(FILE))")
            ),
            [(byte)'X', (byte)'\n', 0, 0, 0, 2 or 3, ..] => ("an R file", InR("readRDS(FILE)")),
            _ when start.StartsWith(XzMark) || (start.StartsWith("BZh"u8) && start[3..].IndexOf("1AY&SY"u8) == 1) => (
                "packed by xz or bzip2, as an R file may be",
                $"unpack it; or {InR("readRDS(FILE)")}, with get(load(FILE)) for a workspace"
            ),
            _ when start.StartsWith("ARROW1\0"u8) => ("an Arrow or Feather file", InR("arrow::read_feather(FILE)")),
            _ when start.StartsWith("SQLite format 3\0"u8) => (
                "an SQLite database",
                "sqlite3 -header -csv FILE 'select * from TABLE'"
            ),
            _ when start.StartsWith("%PDF-"u8) => (
                "a PDF document",
                "copy its table into a spreadsheet, and save that"
            ),
            _ => null,
        };
    }
}
