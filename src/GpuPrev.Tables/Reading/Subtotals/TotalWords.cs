using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>What a label suggests about its row.</summary>
internal enum LabelKind
{
    Ordinary,
    Blank,

    /// <summary>A total only if the sums agree: "England", "Both", "Total Care Clinic".</summary>
    Hint,

    /// <summary>A total unless it has no parts: "Total", "All ages", "Insgesamt".</summary>
    Total,
}

/// <summary>The words that name totals, in lower case and without accents, in the languages that are read.</summary>
internal static partial class TotalWords
{
    private const int LongestLabel = 80;

    private static readonly HashSet<string> Sums = Vocabulary.Words(
        "total totals subtotal subtotals overall gesamt insgesamt zusammen summe gesamtsumme zwischensumme "
            + "gesamtergebnis ensemble totaux totale totali subtotale totales totais totaal subtotaal "
            + "eindtotaal totalt "
            + "summa samtliga ialt yhteensa razem ogolem suma lacznie celkem итого всего 合计 总计 合計 総数 합계 전체"
    );
    private static readonly HashSet<string> Alls = Vocabulary.Words(
        "all alle tous toutes tout todos todas todo tutti tutte alla kaikki wszystkie wszyscy sum"
    );

    /// <summary>
    /// Alone these may be an answer like any other. Before a dimension, as in "both sexes", they are a total.
    /// </summary>
    private static readonly HashSet<string> Boths = Vocabulary.Words(
        "both beide ambos ambas entrambi bada begge whole entire combined pooled any persons people everyone tot t"
    );

    private static readonly HashSet<string> Links = Vocabulary.Words(
        "grand sub the of for and les le la los las os as i gli de des du general geral generale confondus combined"
    );

    /// <summary>What tables are broken down by.</summary>
    private static readonly HashSet<string> Dimensions = Vocabulary.Words(
        "sex sexes gender genders age ages agegroup group groups region regions area areas district districts province "
            + "provinces state states county counties country countries site sites ethnicity race races year "
            + "years week "
            + "weeks month months round rounds herds farms species categories participants persons people subjects "
            + "samples sample patients animals cases tests population respondents occupation education residence "
            + "geschlecht geschlechter alter altersgruppe altersgruppen regionen lander bundesland bundeslander "
            + "sexe sexo sexos edad edades regiones idade idades regiao regioes sesso sessi eta regione regioni "
            + "geslacht leeftijd leeftijden regio kon konen alder aldrar plec wiek"
    );

    /// <summary>Wholes that often head a list of their parts.</summary>
    private static readonly HashSet<string> Wholes = Vocabulary.Words(
        "national nationwide nation statewide countrywide citywide world global bundesweit nacional "
            + "nazionale landelijk "
            + "riket england scotland wales uk unitedkingdom greatbritain englandandwales ireland us usa unitedstates "
            + "canada australia deutschland germany osterreich austria schweiz suisse switzerland france franceentiere "
            + "belgique belgie belgium espana spain mexico italia italy portugal brasil brazil nederland netherlands "
            + "sverige sweden norge norway danmark denmark suomi finland polska poland india"
    );

    private static readonly HashSet<string> Sexes = Vocabulary.Words(
        "male males female females men women mannlich weiblich manner frauen hommes femmes hombres mujeres"
    );

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Telling = new HashSet<string>(
        [.. Sums, .. Alls, .. Boths, .. Wholes, "united", "great", "alt"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>
    /// For each pair of a first and a last letter, a bit for the length of each telling word that has them.
    /// </summary>
    private static readonly uint[] TellingLengths = LengthsByEnds(Telling.Set);

    public static LabelKind KindOf(ReadOnlySpan<char> label)
    {
        label = label.Trim();
        if (label.IsEmpty)
        {
            return LabelKind.Blank;
        }

        return label.Length <= LongestLabel && HasTellingWord(label)
            ? Judge(ColumnNames.Split(Footnote().Replace(label.ToString(), "")))
            : LabelKind.Ordinary;
    }

    /// <summary>Whether a label names a way of breaking persons down, as "Sex" or "Age group" does.</summary>
    public static bool IsDimension(string label) =>
        ColumnNames.Split(label) is [_, ..] words
        && words.TrueForAll(word => Dimensions.Contains(word) || word == "by");

    public static bool IsSex(string label) => Sexes.Contains(ColumnNames.Key(label));

    /// <summary>The quick test that nearly every label fails.</summary>
    private static bool HasTellingWord(ReadOnlySpan<char> label)
    {
        int start = 0;
        for (int position = 0; position <= label.Length; position++)
        {
            if (position == label.Length || !char.IsAsciiLetter(label[position]))
            {
                if (position < label.Length && !char.IsAscii(label[position]))
                {
                    return ColumnNames.Split(label.ToString()).Exists(Telling.Set.Contains);
                }

                if (position > start && IsTelling(label[start..position]))
                {
                    return true;
                }

                start = position + 1;
            }
        }

        return false;
    }

    /// <summary>A word's ends and length rule it out far sooner than its hash would.</summary>
    private static bool IsTelling(ReadOnlySpan<char> word) =>
        (TellingLengths[Ends(word)] & (1U << word.Length)) != 0 && Telling.Contains(word);

    /// <summary>The low five bits of an ASCII letter are the same in either case.</summary>
    private static int Ends(ReadOnlySpan<char> word) => ((word[0] & 31) << 5) | (word[^1] & 31);

    private static uint[] LengthsByEnds(IEnumerable<string> words)
    {
        uint[] lengths = new uint[32 * 32];
        foreach (string word in words)
        {
            lengths[Ends(word)] |= 1U << word.Length;
        }

        return lengths;
    }

    /// <summary>The mark in "Total1", "Total²" or "Total (a)".</summary>
    [GeneratedRegex(@"(?<=\p{L})(?:[0-9¹²³⁴]|\s*[(\[]\w[)\]])$")]
    private static partial Regex Footnote();

    private static LabelKind Judge(List<string> words)
    {
        List<string> rest = words.FindAll(word => !Links.Contains(word) && !Dimensions.Contains(word));
        bool hasDimension = words.Exists(Dimensions.Contains);
        bool IsTotalWord(string word) =>
            Sums.Contains(word) || Alls.Contains(word) || (hasDimension && Boths.Contains(word));
        if ((rest.Count > 0 && rest.TrueForAll(IsTotalWord)) || Sums.Contains(string.Concat(words)))
        {
            return LabelKind.Total;
        }

        // "North total" is one, but a name seldom ends so. "Total North" is like "Total Care Clinic".
        if (words is [_, .., "total" or "subtotal" or "gesamt" or "insgesamt" or "totaal" or "totalt" or "razem"])
        {
            return LabelKind.Total;
        }

        bool isWhole = Wholes.Contains(string.Concat(words.Where(word => !Alls.Contains(word))));
        bool isHint = isWhole || words.Exists(Sums.Contains) || (words is [var only] && Boths.Contains(only));
        return isHint ? LabelKind.Hint : LabelKind.Ordinary;
    }
}
