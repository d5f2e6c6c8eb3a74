using System.Buffers;
using System.Text;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Text whose encoding is not stated. ASCII is the same in all of them, so the choice waits for the first other byte,
/// however far down that is, and is made on what follows it.
/// </summary>
internal sealed class DetectingReader(Stream stream, Action<Notice> tell) : TextReader
{
    private readonly byte[] _bytes = new byte[1 << 16];
    private readonly char[] _characters = new char[1 << 16];
    private Memory<char> _decoded;
    private Decoder? _decoder;
    private int _start;
    private int _end;
    private bool _hasEnded;

    private Span<byte> Waiting => _bytes.AsSpan(_start, _end - _start);

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (_decoded.IsEmpty && (!Waiting.IsEmpty || Refill()))
        {
            _decoded = _characters.AsMemory(0, _decoder is null ? DecodeAscii() : Decode(_decoder));
        }

        int length = Math.Min(buffer.Length, _decoded.Length);
        _decoded.Span[..length].CopyTo(buffer);
        _decoded = _decoded[length..];
        return length;
    }

    private static Notice Guessed(string what, string encoding) =>
        Notice.Remark(
            NoticeCode.EncodingGuessed,
            $"{what} is not UTF-8, so it is read as {encoding}; if names look wrong, give {Setting("encoding")}",
            ("encoding", encoding)
        );

    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        int sound = 0;
        int unsound = 0;
        while (bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var next)
        {
            OperationStatus status = Rune.DecodeFromUtf8(bytes[next..], out _, out int length);
            sound += status == OperationStatus.Done ? 1 : 0;
            unsound += status == OperationStatus.InvalidData ? 1 : 0;
            bytes = bytes[(next + length)..];
        }

        return sound >= 2 * unsound;
    }

    private int DecodeAscii()
    {
        Ascii.ToUtf16(Waiting, _characters, out int written);
        _start += written;
        if (written == 0)
        {
            Refill();
            _decoder = ChooseEncoding().GetDecoder();
        }

        return written;
    }

    private int Decode(Decoder decoder)
    {
        decoder.Convert(Waiting, _characters, flush: _hasEnded, out int used, out int written, out _);
        _start += used;
        return written;
    }

    private Encoding ChooseEncoding()
    {
        if (IsMostlyUtf8(Waiting))
        {
            return Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback(tell));
        }

        string name = CodePageGuess.For(Waiting);
        tell(Guessed("the input", name));
        return TextDecoding.Named(name);
    }

    /// <summary>Keeps the waiting bytes and adds to them; false if there are none.</summary>
    private bool Refill()
    {
        Waiting.CopyTo(_bytes);
        _end -= _start;
        _start = 0;
        Span<byte> room = _bytes.AsSpan(_end);
        _end += _hasEnded ? 0 : stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        _hasEnded = _end < _bytes.Length;
        return _end > 0;
    }

    /// <summary>Stray bytes in UTF-8 have usually been pasted from a Western program.</summary>
    private sealed class WesternFallback(Action<Notice> tell) : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters(tell);

        private sealed class Characters(Action<Notice> tell) : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _position;

            public override int Remaining => _text.Length - _position;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                tell(Guessed("part of the input", "windows-1252"));
                _text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown);
                _position = 0;
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_position++] : '\0';

            public override bool MovePrevious() => _position > 0 && _position-- > 0;
        }
    }
}
