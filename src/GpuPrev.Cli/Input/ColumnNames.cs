using System.Text;

namespace GpuPrev.Cli.Input;

/// <summary>Recognises what a column holds by the words in its name, in any case, spacing or accenting.</summary>
internal static class ColumnNames
{
    public const string Positive = "positive";
    public const string Tested = "tested";
    public const string Negative = "negative";
    public const string Result = "result";

    private const string Accented = "àáâãäåąăçćčďèéêëęěìíîïłñńňòóôõöøőřśšșşťțùúûüůűýźżž";
    private const string Unaccented = "aaaaaaaacccdeeeeeeiiiilnnnooooooorssssttuuuuuuyzzz";

    private static readonly HashSet<string> Percent = Words(
        "% pct perc percent percentage prop proportion ratio rate share fraction per prevalence positivity prozent anteil quote taux pourcentage tasa porcentaje percentuale tasso taxa percentagem procent andel odsetek");

    private static readonly HashSet<string> Filler = Words(
        "n no nr nb num number numbers of the count counts all total tot new test tests testing tested result results sample samples specimen specimens case cases people persons person "
        + "individuals participants patients subjects animals herds pools antibody antibodies pcr elisa serology observed anzahl zahl der gesamt testungen proben faelle falle personen tiere befunde ergebnisse "
        + "nombre de des d du personnes cas echantillons animaux resultats numero pruebas muestras casos personas resultados di tamponi campioni casi totale totali "
        + "testes amostras aantal totaal testen monsters antal prover liczba testow wynikow");

    private static readonly HashSet<string> Positives = Words(
        "positive positives pos npos xpos numpos testpos seropositive seropositives seropos reactive reactors detected positiv positiven positiver positivgetestet seropositiv positif positifs "
        + "seropositifs positivo positivos positivas positiva seropositivos positivi positief positieve positieven pozytywne pozytywnych dodatnie dodatnich pozitivni positiiviset");

    private static readonly HashSet<string> Negatives = Words(
        "negative negatives neg nneg seronegative seronegatives nonreactive negativ negativen negativer negatif negatifs negativo negativos negativas negativa negativi negatief negatieve "
        + "negatieven negatywne negatywnych ujemne ujemnych negativni negatiiviset");

    private static readonly HashSet<string> Testeds = Words(
        "tested ntested numtested examined sampled screened analysed analyzed samplesize denominator trials getestet getestete getesteten untersucht untersuchte untersuchten stichprobe stichprobengrosse "
        + "stichprobengroesse stichprobenumfang testees examines depistes analyses effectif analizados analizadas examinados testados testadas testeados evaluados testati testate esaminati analizzati "
        + "getest geteste onderzocht testade testede testet przebadane przebadanych zbadane zbadanych testatut");

    /// <summary>Words that mean the number tested when nothing better is there: first those for tests and samples, then those for a total.</summary>
    private static readonly HashSet<string> Samples = Words("tests testes testungen testen samples specimens proben echantillons pruebas muestras tamponi campioni amostras monsters prover testow pools participants");
    private static readonly HashSet<string> Totals = Words("n total tot size gesamt insgesamt gesamtzahl summe totale totali totaal totalt razem ogolem celkem");
    private static readonly HashSet<string> Cases = Words("x y k r cases events successes numerator faelle falle cas casos casi");
    private static readonly HashSet<string> Results = Words("result results testresult outcome status serostatus ergebnis testergebnis befund resultat resultado risultato esito uitslag wynik");
    private static readonly HashSet<string> Sensitivities = Words("se sens sensitivity dse sensitivitat sensitivitaet sensibilite sensibilidad sensibilita sensibilidade sensitiviteit sensitivitet czulosc");
    private static readonly HashSet<string> Specificities = Words("sp spec specificity dsp spezifitat spezifitaet specificite especificidad specificita especificidade specificiteit specificitet swoistosc");

    /// <summary>Lower-case words without accents; camelCase is split, and a percent sign is a word.</summary>
    public static List<string> Split(string name)
    {
        var text = new StringBuilder();
        for (int position = 0; position < name.Length; position++)
        {
            char letter = char.ToLowerInvariant(name[position]);
            int accent = Accented.IndexOf(letter, StringComparison.Ordinal);
            text.Append(position > 0 && char.IsUpper(name[position]) && char.IsLower(name[position - 1]) ? " " : "");
            text.Append(letter switch
            {
                '%' => " % ",
                'ß' => "ss",
                >= '\u0300' and <= '\u036F' => "",
                _ => (accent >= 0 ? Unaccented[accent] : char.IsLetterOrDigit(letter) ? letter : ' ').ToString(),
            });
        }

        return [.. text.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    public static string Key(string name) => string.Concat(Split(name));

    public static bool SaysPercent(string name) => Split(name).Exists(word => word is "%" or "pct" or "percent" or "percentage" or "prozent");

    /// <summary>How well a name fits a role: 0 for not at all, and highest for the role's own name.</summary>
    public static int Fit(string role, string name)
    {
        if (name.Length > 200)
        {
            return 0;
        }

        List<string> words = Split(name);
        if (string.Concat(words) == Key(role))
        {
            return 5;
        }

        bool Only(HashSet<string> meaning, params HashSet<string>[] beside) =>
            words.Exists(meaning.Contains) && words.TrueForAll(word => meaning.Contains(word) || Filler.Contains(word) || Array.Exists(beside, others => others.Contains(word)));
        bool Accuracy(HashSet<string> meaning) => words.Exists(meaning.Contains) && words.TrueForAll(word => meaning.Contains(word) || word is "test" or "diagnostic" or "assay" or "%" or "pct" or "percent");
        return role switch
        {
            Positive or Negative or Tested when words.Exists(Percent.Contains) => 0,
            Positive => Only(Positives, Testeds) ? 4 : Only(Cases) && !words.Exists(word => word is "tested" or "sample" || Samples.Contains(word)) ? 1 : 0,
            Negative => Only(Negatives, Testeds) ? 4 : 0,
            Tested when words.Exists(Cases.Contains) && !words.Exists(Testeds.Contains) => 0,
            Tested => Only(Testeds, Totals) || string.Concat(words) is "samplesize" or "samplesizen" ? 4 : Only(Samples, Totals) ? 3 : Only(Totals) ? 2 : 0,
            Result => Only(Results) ? 4 : Only(Positives) ? 2 : 0,
            "se" => Accuracy(Sensitivities) ? 5 : 0,
            "sp" => Accuracy(Specificities) ? 5 : 0,
            _ => words.Count > 1 && words[^1] is "%" or "pct" or "percent" && string.Concat(words[..^1]) == Key(role) ? 4 : 0,
        };
    }

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];
}
