using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>Recognises the headings of columns that would change a result, if they were used.</summary>
internal static partial class DesignNames
{
    private static readonly HashSet<string> Pools = Vocabulary.Words("pool pools pooled trap traps piege trampa falle");

    private static readonly HashSet<string> Sizes = Vocabulary.Words(
        "size sizes n num no nr number count in per individuals specimens samples swabs animals grosse groesse taille tamano tamanho"
    );

    private static readonly HashSet<string> Vectors = Vocabulary.Words(
        "mosquitoes mosquitos ticks flies blackflies sandflies midges larvae nymphs snails fleas mucken zecken moustiques tiques"
    );

    private static readonly HashSet<string> OneVector = Vocabulary.Words(
        "mosquito tick fly blackfly sandfly midge larva nymph snail flea insect specimen"
    );

    private static readonly HashSet<string> OfEachPool = Vocabulary.Words("size sizes per in each mean average");

    private static readonly HashSet<string> Weights = Vocabulary.Words(
        "gewicht poids peso pond ponderation ponderador ponderacion fexp expansion hv005 v005 hiv05"
    );

    private static readonly HashSet<string> OfBodies = Vocabulary.Words(
        "kg g grams kilograms lb lbs pounds body birth bodyweight birthweight bmi live carcass for z loss gain underweight overweight"
    );

    private static readonly HashSet<string> BodySizes = Vocabulary.Words(
        "height length bmi muac taille talla altura groesse"
    );

    private static readonly HashSet<string> SamplingUnits = Vocabulary.Words("psu sdmvpsu upm hv001 v001");

    private static readonly HashSet<string> Clusters = Vocabulary.Words("cluster grappe conglomerado clusterid");

    private static readonly HashSet<string> Strata = Vocabulary.Words(
        "stratum strata sdmvstra hv022 v022 estrato strate"
    );

    private static readonly HashSet<string> Places = Vocabulary.Words(
        "village vill villid villageid villnum vid hamlet community barangay school schoolid household householdid hh hhid "
            + "herd herdid farm farmid flock dorf menage hogar comunidad escuela ecole"
    );

    private static readonly HashSet<string> Persons = Vocabulary.Words(
        "subject patient person participant child animal pid"
    );

    private static readonly HashSet<string> Identifiers = Vocabulary.Words("id code name no nr num number");

    /// <summary>
    /// As "Pool size", "NumInPool" and "Mosquitoes" may; or a bare "Size", in a table of pools or traps.
    /// </summary>
    public static bool MayBePoolSize(string name, string[] header)
    {
        List<string> words = ColumnNames.Split(name);
        if (
            words.Exists(word =>
                Vocabulary.Positives.Contains(word) || Vocabulary.Negatives.Contains(word) || word is "id" or "pools"
            )
        )
        {
            return false;
        }

        // "Pool no." numbers the pools, and "No. in pool" counts what is in one.
        bool numbersPools = words is ["pool", "no" or "nr" or "num" or "number"];
        bool namesPool = words.Contains("pool") || words.Contains("pooled");
        return string.Concat(words) is "poolsize" or "poolsizes" or "poolgrosse" or "poolgroesse" or "numinpool"
            || (namesPool && !numbersPools && words.Exists(Sizes.Contains))
            || words.Exists(Vectors.Contains)
            || (
                words.Exists(OneVector.Contains)
                && words.Exists(word => word is "number" or "count" or "n")
                && words is not ["specimen", "number"]
            )
            || (
                words is [_, ..]
                && words.TrueForAll(word => Sizes.Contains(word) || word is "of" or "tested")
                && Array.Exists(header, MentionsPools)
            );
    }

    /// <summary>As "num_mosquitoes" does, beside several pools in a row; and "mosquitoes per pool" does not.</summary>
    public static bool MayCountAllIndividuals(string name) =>
        ColumnNames.Split(name) is var words
        && words.Exists(word => Vectors.Contains(word) || OneVector.Contains(word) || word is "individuals" or "total")
        && !words.Exists(OfEachPool.Contains);

    public static bool MentionsPools(string name) => ColumnNames.Split(name).Exists(Pools.Contains);

    /// <summary>A plain "weight" beside a height is a body's.</summary>
    public static bool MayBeSamplingWeight(string name, string[] header)
    {
        List<string> words = ColumnNames.Split(name);
        bool isBesideBodySize =
            words.Count == 1
            && words[0] is "weight" or "wt" or "gewicht" or "poids" or "peso"
            && Array.Exists(header, other => ColumnNames.Split(other).Exists(BodySizes.Contains));
        return words.Exists(word => Weights.Contains(word) || WeightWord().IsMatch(word))
            && !words.Exists(OfBodies.Contains)
            && !isBesideBodySize;
    }

    public static string WithoutNumber(string name) => name.AsSpan().TrimEnd("0123456789").ToString();

    /// <summary>For a name without its number, as "wtirep", "jk" or "pwgtp".</summary>
    public static bool MayBeReplicates(string stem) => ReplicateWord().IsMatch(ColumnNames.Key(stem));

    /// <summary>Such a column is there only because the sample was drawn in clusters.</summary>
    public static bool NamesSamplingUnits(string name) => NamesOneOf(SamplingUnits, name);

    public static bool NamesPersons(string name) => ColumnNames.Split(name) is ["id"] || NamesOneOf(Persons, name);

    public static bool NamesStrata(string name) => NamesOneOf(Strata, name);

    public static bool NamesClusters(string name) =>
        ColumnNames.Split(name) is var words && words.Exists(Clusters.Contains) && !words.Contains("size");

    /// <summary>
    /// Villages, schools and herds are often the clusters of a sample, and sometimes only its labels.
    /// </summary>
    public static bool NamesPlaces(string name) => NamesOneOf(Places, name);

    private static bool NamesOneOf(HashSet<string> nouns, string name) =>
        ColumnNames.Split(name).FindAll(word => !Identifiers.Contains(word)) is [var noun] && nouns.Contains(noun);

    [GeneratedRegex("^(?:jk|brr|fay|bsw?|rw|rep)$|repl|wt|wgt|weight")]
    private static partial Regex ReplicateWord();

    /// <summary>Such as weight, pweight, finalwgt, sampwt and wtmec2yr.</summary>
    [GeneratedRegex(@"(?:weights?|wght|wgt|wt)\d*$|^wt[a-z0-9]{3,}$")]
    private static partial Regex WeightWord();
}
