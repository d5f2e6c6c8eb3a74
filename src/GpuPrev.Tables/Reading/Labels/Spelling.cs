using System.Text;

namespace GpuPrev.Tables.Reading;

/// <summary>Tells when two labels are one word, spelled in two ways.</summary>
internal static class Spelling
{
    private const string Accented = "àáâãäåąăçćčďèéêëęěìíîïłñńňòóôõöøőřśšșşťțùúûüůűýźżž";
    private const string Unaccented = "aaaaaaaacccdeeeeeeiiiilnnnooooooorssssttuuuuuuyzzz";

    /// <summary>A lower-case letter without its accent.</summary>
    public static char Plain(char letter) =>
        letter > '\u007F' && Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var place
            ? Unaccented[place]
            : letter;

    public static bool IsAccent(char letter) => letter is >= '\u0300' and <= '\u036F';

    /// <summary>
    /// What is left of a label without its case, accents, spacing and final stop or footnote mark. Every other sign
    /// stays, so that A+ and A-, or 1.5 and 15, are not the same.
    /// </summary>
    public static string Key(ReadOnlySpan<char> label)
    {
        ReadOnlySpan<char> bare = Composition.Of(Cells.Bare(label));
        bare = bare.TrimEnd(".*†‡ ") is { IsEmpty: false } trimmed ? trimmed : bare;
        var key = new StringBuilder(bare.Length);
        bool followsGap = false;
        for (int position = 0; position < bare.Length; position++)
        {
            char letter = Folded(bare[position]);
            if (char.IsWhiteSpace(letter) || JoinsWords(bare, position))
            {
                followsGap = true;
            }
            else if (!IsAccent(letter))
            {
                bool partsWords =
                    followsGap && key is [.., var last] && char.IsLetterOrDigit(last) && char.IsLetterOrDigit(letter);
                key.Append(partsWords ? " " : "").Append(letter);
                followsGap = false;
            }
        }

        return key.ToString();
    }

    /// <summary>
    /// In the Nordic languages these two are letters of their own: Håbo and Habo are different places.
    /// </summary>
    private static char Folded(char letter) =>
        char.ToLowerInvariant(letter) switch
        {
            '–' or '—' or '−' or '‑' => '-',
            '’' or '`' or '´' => '\'',
            var own and ('å' or 'ø') => own,
            var other => Plain(other),
        };

    private static bool JoinsWords(ReadOnlySpan<char> label, int position) =>
        Folded(label[position]) is '-' or '_' or '.'
        && label[..position] is [.., var before]
        && label[(position + 1)..].TrimStart() is [var after, ..]
        && char.IsLetter(before)
        && char.IsLetter(after);
}
