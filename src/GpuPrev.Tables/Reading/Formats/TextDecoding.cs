using System.Text;

namespace GpuPrev.Tables.Reading;

/// <summary>Turns bytes into text: by a stated name, by a mark, by the zeros of UTF-16, or else by detection.</summary>
internal static class TextDecoding
{
    public static TextReader Open(Stream stream, ReadOnlySpan<byte> start, string? encodingName, Action<Notice> tell)
    {
        Encoding? known = start switch
        {
            _ when encodingName is not null => Named(encodingName),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            _ => null,
        };
        return known is null
            ? new DetectingReader(stream, tell)
            : new StreamReader(stream, known, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    public static Encoding Named(string name) =>
        Find(name)
        ?? throw new UsageException(
            $"{Setting("encoding")}: '{name}' is unknown; write a name such as utf-8, utf-16, windows-1250 or cp850"
        );

    /// <summary>Null if the name is unknown.</summary>
    public static Encoding? Find(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(
                name.ToLowerInvariant() switch
                {
                    ['c', 'p', .. var number] when int.TryParse(number, out int page) => Encoding
                        .GetEncoding(page)
                        .WebName,
                    "utf8" => "utf-8",
                    "macroman" or "mac-roman" => "macintosh",
                    var other => other,
                }
            );
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
