using System.Text;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Turns bytes into text: by a mark, by the zeros of UTF-16, or as UTF-8 with Windows-1252 for whatever is not.
/// </summary>
internal static class TextDecoding
{
    public static StreamReader Open(Stream stream, ReadOnlySpan<byte> start, string? encodingName, Action<string> say)
    {
        Encoding encoding = start switch
        {
            _ when encodingName is not null => Named(encodingName),
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback(say)),
        };

        // A UTF-8 mark is left for the table reader to drop, so that the fallback stays in force.
        return new(
            stream,
            encoding,
            detectEncodingFromByteOrderMarks: start is not [0xEF, 0xBB, ..],
            bufferSize: 1 << 16
        );
    }

    private static Encoding Named(string name)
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
            throw new UsageException(
                $"--encoding: '{name}' is unknown; write a name such as utf-8, utf-16, windows-1250 or cp850",
                error
            );
        }
    }

    private sealed class WesternFallback(Action<string> say) : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters(say);

        private sealed class Characters(Action<string> say) : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _position;

            public override int Remaining => _text.Length - _position;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                say("the input is not UTF-8, so it is read as Windows-1252; if names look wrong, give --encoding");
                _text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown);
                _position = 0;
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_position++] : '\0';

            public override bool MovePrevious() => _position > 0 && _position-- > 0;
        }
    }
}
