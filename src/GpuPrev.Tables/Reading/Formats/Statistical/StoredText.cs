using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Decodes the texts of a binary file. Old files do not name their encoding, and new ones that claim UTF-8 may hold texts
/// that were never translated, so a text that is not UTF-8 is read by a guessed code page.
/// </summary>
internal sealed class StoredText
{
    private readonly Encoding? _known;
    private readonly bool _claimsUtf8;
    private readonly Func<IEnumerable<byte[]>> _firstTexts;
    private readonly Action<Notice> _tell;
    private Encoding? _guessed;

    /// <param name="stated">The encoding that the user named.</param>
    /// <param name="declared">That which the file names.</param>
    /// <param name="firstTexts">Gives some of its texts, to guess from.</param>
    /// <param name="tell">Is told of a guess.</param>
    public StoredText(string? stated, string? declared, Func<IEnumerable<byte[]>> firstTexts, Action<Notice> tell)
    {
        Encoding? own = declared is null ? null : TextDecoding.Find(declared);
        _claimsUtf8 = own?.CodePage == Encoding.UTF8.CodePage;
        bool isVague = _claimsUtf8 || own?.CodePage == Encoding.ASCII.CodePage;
        _known =
            stated is not null ? TextDecoding.Named(stated)
            : isVague ? null
            : own;
        _firstTexts = firstTexts;
        _tell = tell;
    }

    public string Decode(ReadOnlySpan<byte> bytes)
    {
        if (_known is not null || Utf8.IsValid(bytes))
        {
            return (_known ?? Encoding.UTF8).GetString(bytes);
        }

        // A field of fixed width may end within a letter.
        char[] letters = new char[bytes.Length];
        OperationStatus status = Utf8.ToUtf16(
            bytes,
            letters,
            out _,
            out int written,
            replaceInvalidSequences: false,
            isFinalBlock: false
        );
        return _claimsUtf8 && status == OperationStatus.NeedMoreData
            ? new(letters, 0, written)
            : (_guessed ??= Guess(bytes)).GetString(bytes);
    }

    private Encoding Guess(ReadOnlySpan<byte> text)
    {
        const int MostBytes = 1 << 16;
        IEnumerable<byte[]> texts = _firstTexts().Prepend(text.ToArray()).Where(each => !Utf8.IsValid(each));
        string name = CodePageGuess.For([.. texts.SelectMany(each => each.Append((byte)' ')).Take(MostBytes)]);
        _tell(
            Notice.Remark(
                NoticeCode.EncodingGuessed,
                $"the text is not UTF-8, and is read as {name}; {Setting("encoding")} changes that",
                ("encoding", name)
            )
        );
        return TextDecoding.Named(name);
    }
}
