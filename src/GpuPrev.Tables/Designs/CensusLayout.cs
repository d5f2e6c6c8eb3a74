namespace GpuPrev.Tables;

/// <summary>Finds a census's populations: in one column, or in a column for each label of one of the sample's.</summary>
internal sealed class CensusLayout
{
    private static readonly HashSet<string> CountWords = Vocabulary.Words(
        "population pop popn popu inhabitants residents value estimate size weight share percent % proportion prop standard "
            + "bevolkerung bevoelkerung einwohner poblacion habitantes populacao popolazione inwoners"
    );

    /// <summary>What may follow "age" in the heading of a census's ages.</summary>
    private static readonly HashSet<string> GroupWords = Vocabulary.Words(
        "cat category group grp band class range years"
    );

    private static readonly string[][] Sexes =
    [
        ["m", "male", "men", "man"],
        ["f", "female", "women", "woman"],
    ];

    /// <param name="file">The census.</param>
    /// <param name="sample">The table that it is for.</param>
    public CensusLayout(InputFile file, TableReader sample)
    {
        var request = new ColumnRequest([], [Role.Population])
        {
            Needed =
            [
                [Role.Population],
            ],
        };
        var raw = new RawTable(file, request);
        ColumnChoice choice = raw.Search.Find(request) ?? raw.Search.Nearest(request);
        int[] figures = [];
        if (!choice.Has(Role.Population))
        {
            figures =
            [
                .. choice.Free.Where(column =>
                    choice.Values[column].HoldsFigures && MatchIn(sample, choice.Headings.Names[column]) is null
                ),
            ];
            int[] counts = Array.FindAll(figures, column => MayHeadCounts(choice.Headings.Names[column]));
            WideColumn = SampleColumnOf(Array.ConvertAll(counts, column => choice.Headings.Names[column]), sample);
            choice.Assign(Role.Population, WideColumn is null ? [ColumnOfCounts(choice, figures)] : counts);
        }

        Table = raw.Open(choice);
        Populations =
        [
            .. choice
                .Assigned[Role.Population]
                .Select(column =>
                    (
                        column,
                        WideColumn is { } wide
                            ? AsLabel(Table.Header[column], LabelsOf(sample, wide)) ?? Table.Header[column]
                            : null
                    )
                ),
        ];
        Labels =
        [
            .. Enumerable
                .Range(0, Table.Header.Length)
                .Except(choice.Assigned[Role.Population])
                .Except(WideColumn is null ? [] : figures),
        ];
    }

    public TableReader Table { get; }

    /// <summary>The sample's column whose labels are the census's headings. Null unless the census is wide.</summary>
    public int? WideColumn { get; }

    /// <summary>Each column of populations, and in a wide census the label that it is for.</summary>
    public (int Column, string? Label)[] Populations { get; }

    /// <summary>The other columns.</summary>
    public int[] Labels { get; }

    /// <summary>
    /// The sample's column of the same name, or its banded 'age' for 'age_group'. A column of results or of counts places
    /// nobody.
    /// </summary>
    public static int? MatchIn(TableReader sample, string heading)
    {
        int[] alike = heading.Length > 0 ? sample.Headings.Matching(heading) : [];
        if (alike.Length == 0 && ColumnNames.Split(heading) is [var noun, var kind] && GroupWords.Contains(kind))
        {
            alike = Array.FindAll(sample.Headings.Matching(noun), column =>
                sample.Headings.FactsOf(column).Bands is not null
            );
        }

        return alike is [var only] && !sample.Roles.ContainsValue(only) ? only : null;
    }

    private static bool MayHeadCounts(string heading) =>
        heading.Length > 0
        && TotalWords.KindOf(heading) == LabelKind.Ordinary
        && !ColumnNames.SaysShare(heading)
        && (AgeLabels.Parse(heading) is not null || !ColumnNames.IsLabel(heading));

    /// <summary>By their keys. The first rows may not show them all.</summary>
    private static Dictionary<string, string> LabelsOf(TableReader sample, int column)
    {
        IEnumerable<string> labels = sample
            .SampleValues()[column]
            .Texts.Concat(sample.Headings.FactsOf(column).Labels?.All ?? []);
        return labels.Distinct().DistinctBy(label => Spelling.Key(label)).ToDictionary(label => Spelling.Key(label));
    }

    /// <summary>"Males", "Men" and "M" head the label "male".</summary>
    private static string? AsLabel(string heading, Dictionary<string, string> labels)
    {
        string key = Spelling.Key(heading);
        string singular = key is [_, _, .., 's'] ? key[..^1] : key;
        string[] names = [key, singular, .. Array.Find(Sexes, sex => sex.Contains(singular)) ?? []];
        return names.Select(labels.GetValueOrDefault).FirstOrDefault(label => label is not null);
    }

    private static int? SampleColumnOf(string[] headings, TableReader sample)
    {
        int Matches(int column)
        {
            Dictionary<string, string> labels = LabelsOf(sample, column);
            bool hasBands = sample.Headings.FactsOf(column).Bands is NumberBands;
            return headings.Count(heading =>
                AsLabel(heading, labels) is not null || (hasBands && AgeLabels.Parse(heading) is not null)
            );
        }

        ILookup<int, int> byMatches = Enumerable
            .Range(0, headings.Length < 2 ? 0 : sample.Header.Length)
            .Except(sample.Roles.Values)
            .ToLookup(Matches);
        int[] best = [.. byMatches.Where(group => group.Key > 0).MaxBy(group => group.Key) ?? Enumerable.Empty<int>()];
        int[] banded = Array.FindAll(best, column => sample.Headings.FactsOf(column).Bands is not null);

        // Of 'sex' and 'partner_sex', the plain name is the person's own.
        int[] plain = Array.FindAll(best, column =>
            best.All(other => ColumnNames.Split(sample.Header[other]).Contains(ColumnNames.Key(sample.Header[column])))
        );
        return (
            banded.Length > 0 ? banded
            : plain.Length > 0 ? plain
            : best
        ) switch
        {
            [] => null,
            [var only] => only,
            var several => throw new UsageException(
                $"its headings could be the labels of each of {sample.Headings.List(several)}; give it a column for the one that is meant, and a column 'population'"
            ),
        };
    }

    private static int ColumnOfCounts(ColumnChoice choice, int[] figures)
    {
        bool NamesCounts(int column) =>
            ColumnNames.IsFrequency(choice.Headings.Names[column])
            || ColumnNames.Split(choice.Headings.Names[column]).Exists(CountWords.Contains);

        return Array.FindAll(figures, NamesCounts) switch
        {
            [var only] => only,
            [] => throw new UsageException(
                $"it needs a column named 'population', 'Freq' or the like, or one for each label of a column of the sample; it has {choice.Headings.List()}"
            ),
            var several => throw new UsageException(
                $"each of {choice.Headings.List(several)} could hold the populations; name the right one 'population'"
            ),
        };
    }
}
