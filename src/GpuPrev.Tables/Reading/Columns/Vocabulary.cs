namespace GpuPrev.Tables.Reading;

/// <summary>The words of columns' names, in lower case and without accents, in the languages that are read.</summary>
internal static class Vocabulary
{
    public static readonly HashSet<string> Percent = Words(
        "% pct perc percent percentage prop proportion ratio rate share fraction per prevalence positivity "
            + "prozent anteil quote taux pourcentage tasa porcentaje percentuale tasso taxa percentagem procent "
            + "andel odsetek"
    );

    public static readonly HashSet<string> Filler = Words(
        "n no nr nb num number numbers of the count counts all total tot new test tests testing tested "
            + "result results sample samples specimen specimens case cases people persons person "
            + "individuals participants patients subjects animals herds pools antibody antibodies pcr elisa "
            + "serology observed anzahl zahl der gesamt testungen proben faelle falle personen tiere befunde "
            + "ergebnisse "
            + "nombre de des d du personnes cas echantillons animaux resultats numero pruebas muestras casos "
            + "personas resultados di tamponi campioni casi totale totali "
            + "testes amostras aantal totaal testen monsters antal prover liczba testow wynikow"
    );

    public static readonly HashSet<string> Positives = Words(
        "positive positives pos npos xpos numpos testpos seropositive seropositives seropos reactive "
            + "reactors detected positiv positiven positiver positivgetestet seropositiv positif positifs "
            + "seropositifs positivo positivos positivas positiva seropositivos positivi positief positieve "
            + "positieven pozytywne pozytywnych dodatnie dodatnich pozitivni positiiviset"
    );

    public static readonly HashSet<string> Negatives = Words(
        "negative negatives neg nneg seronegative seronegatives nonreactive negativ negativen negativer "
            + "negatif negatifs negativo negativos negativas negativa negativi negatief negatieve "
            + "negatieven negatywne negatywnych ujemne ujemnych negativni negatiiviset"
    );

    public static readonly HashSet<string> Testeds = Words(
        "tested ntested numtested examined sampled screened analysed analyzed samplesize denominator trials "
            + "getestet getestete getesteten untersucht untersuchte untersuchten stichprobe stichprobengrosse "
            + "stichprobengroesse stichprobenumfang testees examines depistes analyses effectif analizados "
            + "analizadas examinados testados testadas testeados evaluados testati testate esaminati "
            + "analizzati "
            + "getest geteste onderzocht testade testede testet przebadane przebadanych zbadane zbadanych testatut"
    );

    /// <summary>
    /// Words that mean the number tested when nothing better is there: first those for tests and samples, then those
    /// for a total.
    /// </summary>
    public static readonly HashSet<string> Samples = Words(
        "swabs sera tests testes testungen testen samples specimens proben echantillons pruebas muestras tamponi "
            + "campioni amostras monsters prover testow pools participants"
    );
    public static readonly HashSet<string> Totals = Words(
        "n total tot size gesamt insgesamt gesamtzahl summe totale totali totaal totalt razem ogolem celkem"
    );
    public static readonly HashSet<string> Cases = Words(
        "x y k r cases events successes numerator faelle falle cas casos casi"
    );
    public static readonly HashSet<string> Results = Words(
        "result results testresult outcome status serostatus ergebnis testergebnis befund resultat resultado "
            + "risultato esito uitslag wynik"
    );
    public static readonly HashSet<string> Sensitivities = Words(
        "se sens sensitivity dse sensitivitat sensitivitaet sensibilite sensibilidad sensibilita "
            + "sensibilidade sensitiviteit sensitivitet czulosc"
    );
    public static readonly HashSet<string> Specificities = Words(
        "sp spec specificity dsp spezifitat spezifitaet specificite especificidad specificita especificidade "
            + "specificiteit specificitet swoistosc"
    );

    public static readonly HashSet<string> Infected = Words("infected infested affected infiziert infectes infectados");

    /// <summary>Words beside which "positive" or "tested" names something else than the count.</summary>
    public static readonly HashSet<string> Unfit = Words(
        "not non un never false true control controls expected predicted estimated estimate weighted "
            + "adjusted lower upper ci lcl ucl low high mean median average min max sd se sp sens spec cumulative "
            + "cum kumuliert previous prior since id code date time times day days week month year season age flag "
            + "cutoff threshold titre titer value od"
    );

    /// <summary>A person has many a status besides a test's.</summary>
    public static readonly HashSet<string> OtherStatuses = Words(
        "marital civil vaccination vaccine vaccinated vacc immunisation immunization smoking smoker employment "
            + "pregnancy insurance consent vital residence migration symptom symptoms"
    );

    /// <summary>Units that each hold many of those who are tested.</summary>
    public static readonly HashSet<string> Clusters = Words(
        "herd herds farm farms flock flocks holdings household households villages schools sites betriebe "
            + "herden troupeaux elevages"
    );

    /// <summary>What labels that are written as numbers are called.</summary>
    public static readonly HashSet<string> Labels = Words(
        "id code index row year week month day date round wave period quarter season age sex group region "
            + "district province state county area zone site village stratum cluster herd farm fips zip jahr woche "
            + "kw monat alter annee semaine mois ano semana mes edad anno settimana jaar"
    );

    public static readonly HashSet<string> Times = Words(
        "wave round year week month quarter period date time cycle visit jahr welle runde annee vague ano ronda anno jaar"
    );

    public static readonly HashSet<string> Frequencies = Words(
        "n num number count counts freq frequency total persons people anzahl haufigkeit nombre effectif "
            + "numero aantal antal"
    );

    public static HashSet<string> Words(string words) => [.. words.Split(' ')];
}
