using System.Text;
using UtfUnknown;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Names the code page of text that is not UTF-8. UTF.Unknown does the detecting. It was trained on prose, and a table
/// has only a few names, so it is shown nothing but those, and is doubted where it is known to be weak.
/// </summary>
internal static class CodePageGuess
{
    private const string Western = "windows-1252";
    private const string Cyrillic = "windows-1251";
    private const float LeastConfidence = 0.55f;

    /// <summary>The detector gives no verdict on fewer bytes, so a short sample is repeated.</summary>
    private const int LeastSample = 512;

    public static string For(ReadOnlySpan<byte> bytes)
    {
        byte[][] words = WordsBeyondAscii(bytes);
        if (words.Length == 0)
        {
            return Western;
        }

        byte[] sample = [.. words.SelectMany(word => word.Append((byte)' '))];
        DetectionDetail? detected = Detect(sample);
        string? confident = detected?.Confidence >= LeastConfidence ? AsOnWindows(detected.EncodingName) : null;
        bool isDoubleByte = confident is not null && !TextDecoding.Named(confident).IsSingleByte;
        bool isLatin = 2 * sample.Count(value => value > 0x7F) <= sample.Length - words.Length;
        if (isLatin && !isDoubleByte)
        {
            return AmongLatin(words, confident);
        }

        return confident ?? ByStructure(sample) ?? AsOnWindows(detected?.EncodingName ?? Western);
    }

    /// <summary>
    /// No code page uses a byte below '@' within a character. A lone byte is a sign, and tells nothing.
    /// </summary>
    private static byte[][] WordsBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        char[] delimiters = [.. Enumerable.Range(0, '@').Select(code => (char)code)];
        IEnumerable<string> words = Encoding.Latin1.GetString(bytes).Split(delimiters).Distinct();
        return [.. words.Where(word => word.Length > 1 && !Ascii.IsValid(word)).Select(Encoding.Latin1.GetBytes)];
    }

    private static DetectionDetail? Detect(byte[] sample)
    {
        int copies = 1 + (LeastSample / sample.Length);
        byte[] repeated = [.. Enumerable.Repeat(sample, copies).SelectMany(copy => copy)];
        return CharsetDetector.DetectFromBytes(repeated).Details.FirstOrDefault(detail => detail.Encoding is not null);
    }

    /// <summary>Spreadsheets write Windows' code pages, which the detector takes for their near twins.</summary>
    private static string AsOnWindows(string name) =>
        name switch
        {
            "iso-8859-1" or "ascii" or "utf-8" => Western,
            "iso-8859-2" => "windows-1250",
            "iso-8859-7" => "windows-1253",
            "iso-8859-9" => "windows-1254",
            "euc-kr" => "cp949",
            _ => name,
        };

    /// <summary>
    /// The detector often takes Western names for Eastern ones and the reverse, so Western stands unless it gives words
    /// such as "Wroc³aw".
    /// </summary>
    private static string AmongLatin(byte[][] words, string? detected)
    {
        string[] western = Array.ConvertAll(words, TextDecoding.Named(Western).GetString);
        bool BeforeLetter(string signs) =>
            western.Any(word =>
                word.Zip(word.Skip(1))
                    .Any(pair => signs.Contains(pair.First, StringComparison.Ordinal) && char.IsLetter(pair.Second))
            );
        if (detected is "windows-1250" or "windows-1254" && BeforeLetter("ŒœÝýÞþð¿"))
        {
            return detected;
        }

        return BeforeLetter("£¥¯³¹¼¾Ÿ") ? "windows-1250" : Western;
    }

    /// <summary>
    /// The detector knows Japanese by its kana and Cyrillic by Russian, and place names may have neither.
    /// </summary>
    private static string? ByStructure(byte[] sample)
    {
        static bool IsJapanese(char letter) =>
            letter is < '\u0080' or (>= '\u3000' and <= '\u9FFF') or (>= '\uFF01' and <= '\uFF5E');
        static bool IsCyrillic(char letter) => letter is < '\u0080' or '’' or (>= 'Ѐ' and <= 'ӿ');
        static bool IsHealthyCased(string word) => !word.Skip(1).Any(char.IsUpper) || !word.Any(char.IsLower);

        string cyrillic = TextDecoding.Named(Cyrillic).GetString(sample);
        bool ReadsAsJapanese(string name) => Strictly(name).GetString(sample).All(IsJapanese);
        return cyrillic.All(IsCyrillic) && cyrillic.Split(' ').All(IsHealthyCased)
            ? Cyrillic
            : Array.Find(["shift_jis", "euc-jp"], ReadsAsJapanese);
    }

    private static Encoding Strictly(string name) =>
        Encoding.GetEncoding(name, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"));
}
