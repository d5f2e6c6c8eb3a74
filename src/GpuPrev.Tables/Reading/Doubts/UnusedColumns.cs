using MathNet.Numerics.Distributions;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Doubts a table that has a column of pool sizes, frequencies, weights or clusters which the job does not use.
/// Forgetting one gives a wrong answer that looks right.
/// </summary>
/// <param name="choice">The table's columns.</param>
/// <param name="wanted">What the job reads, and could be told to.</param>
/// <param name="first">Its first rows.</param>
internal sealed class UnusedColumns(ColumnChoice choice, WantedColumns wanted, Lazy<FirstRows> first)
{
    /// <summary>Fewer are more likely a few sites that were all sampled, or codes.</summary>
    private const int FewestPlaces = 8;

    private Headings Headings => choice.Headings;

    private bool HoldsPersons => !Role.GivingPositives.Any(choice.Has);

    private bool HasPools => choice.Has(Role.PoolSize) || wanted.Settled.Contains(Role.PoolSize);

    private bool PutsRowsTogether => HoldsPersons || wanted.AddsUpCounts;

    /// <param name="frequencies">A column that may say how many persons a row stands for, if there is one.</param>
    public NoticeList Find(int? frequencies)
    {
        int? sizes = HasPools ? null : First(choice.Unassigned, MayHoldPoolSizes);
        return NoticeList.Of(
            OfImpossibleCounts(),
            sizes is null || sizes == frequencies ? null : OfPoolSizes(sizes.Value),
            frequencies is null ? null : OfFrequencies(frequencies.Value),
            HasPools || sizes is not null ? null : OfPoolsAmongIndividuals(),
            PutsRowsTogether && !wanted.HasWeights && First(choice.Free, MayHoldWeights) is { } weights
                ? OfWeights(weights)
                : null,
            wanted.HasClusters ? null : OfReplicates(),
            HoldsPersons
            && !wanted.HasClusters
            && First(choice.Free, column => RepeatsPersons(column) || ShowsClustering(column)) is { } clusters
                ? OfClusters(clusters)
                : null
        );
    }

    /// <summary>Where many rows are impossible, the rest are probably read from the wrong column too.</summary>
    private Notice? OfImpossibleCounts()
    {
        const int FewestRows = 3;
        const double LeastShare = 0.2;
        if (
            choice.ColumnOf(Role.Tested) is not { } tested
            || choice.ColumnOf(Role.Positive) is not { } positive
            || Headings.IsUndoubted(tested, choice.Values.Input)
        )
        {
            return null;
        }

        bool[] areImpossible =
        [
            .. choice
                .Values[positive]
                .Counts.Zip(choice.Values[tested].Counts)
                .Where(row => row.First >= 0 && row.Second >= 0)
                .Select(row => row.First > row.Second),
        ];
        int impossible = areImpossible.Count(each => each);
        return impossible < FewestRows || impossible < LeastShare * areImpossible.Length
            ? null
            : Notice.Doubt(
                NoticeCode.PossibleWrongColumn,
                $"many rows have more in {Headings.Describe(positive)} than in {Headings.Describe(tested)}, "
                    + $"so one of them may count something else: choose them with {Setting("column")}; "
                    + $"{Headings.NoDoubt(tested, "only those rows are wrong")}",
                ("column", Headings.Names[tested])
            );
    }

    private int? First(IEnumerable<int> columns, Func<int, bool> fits) =>
        columns
            .Where(column => !Headings.IsUndoubted(column, choice.Values.Input))
            .Where(fits)
            .Cast<int?>()
            .FirstOrDefault();

    private bool MayHoldPoolSizes(int column) =>
        DesignNames.MayBePoolSize(Headings.Names[column], Headings.Names)
        && first.Value[column].HoldsCounts
        && first.Value[column].Counts.Any(size => size > 1);

    private bool MayHoldWeights(int column) =>
        (Headings.FactsOf(column).IsWeight || DesignNames.MayBeSamplingWeight(Headings.Names[column], Headings.Names))
        && first.Value[column] is { HoldsFigures: true, DistinctCount: > 1 };

    /// <summary>Whether many rows are of the same person, and in the same group, as the row before.</summary>
    private bool RepeatsPersons(int column)
    {
        if (!DesignNames.NamesPersons(Headings.Names[column]) || first.Value[column].DistinctCount < FewestPlaces)
        {
            return false;
        }

        int[] columns = [column, .. choice.Unassigned.Except(choice.Free)];
        bool IsAsBefore(int row) =>
            Array.TrueForAll(columns, each => first.Value[each].Texts[row] == first.Value[each].Texts[row - 1]);
        int rows = first.Value[column].Texts.Length;
        return 3 * Enumerable.Range(1, rows - 1).Count(IsAsBefore) > rows;
    }

    /// <summary>By Pearson's statistic, whose ratio to its degrees of freedom is about the design effect.</summary>
    private bool ShowsClustering(int column)
    {
        string name = Headings.Names[column];
        bool isPlace = DesignNames.NamesPlaces(name);
        if (!isPlace && !DesignNames.NamesClusters(name))
        {
            return DesignNames.NamesSamplingUnits(name) && first.Value[column] is { Repeats: true, DistinctCount: > 1 };
        }

        RowChunk rows = first.Value.Table.Sample;
        Counts[] clusters =
        [
            .. first
                .Value.Counts.Index()
                .AggregateBy(
                    each => rows[each.Index, column].ToString(),
                    default(Counts),
                    (sum, each) => sum + each.Item
                )
                .Select(each => each.Value)
                .Where(counts => counts.Tested > 0),
        ];
        double share = (double)clusters.Sum(each => each.Positive) / clusters.Sum(each => each.Tested);
        double statistic = clusters.Sum(each =>
            Math.Pow(each.Positive - (each.Tested * share), 2) / (each.Tested * share * (1 - share))
        );
        int freedom = clusters.Length - 1;
        double leastEffect = isPlace ? 2 : 1.3;
        return clusters.Length >= (isPlace ? FewestPlaces : 2)
            && statistic > leastEffect * freedom
            && ChiSquared.CDF(freedom, statistic) > 0.95;
    }

    private Alternative AsPoolSizes(int column) =>
        new(
            $"it is a pool's size{(wanted.TakesPools ? "" : ", with 'gpuprev estimate'")}",
            Headings.Choosing(Role.PoolSize, column)
        )
        {
            Outcome = first.Value.AsPools(column),
        };

    private Notice Doubt(NoticeCode code, string reading, int column, params Alternative[] others)
    {
        Alternative[] all = [.. others, Headings.NoDoubt(column, others.Length > 1 ? "it is neither" : "not")];
        return Notice.Doubt(
            code,
            $"{reading}, and {Headings.Describe(column)} is not used; {Message.Join("; ", all)}",
            ("column", Headings.Names[column])
        );
    }

    private Notice OfPoolSizes(int column) =>
        Doubt(
            NoticeCode.PossiblePools,
            "this is the share of whatever was tested, which may be pools",
            column,
            PoolColumns.MayBeSumOfSizes(first.Value.Table, first.Value.Values, column)
                ? PoolColumns.AsSumOfSizes
                : AsPoolSizes(column)
        );

    private Notice OfFrequencies(int column)
    {
        var asFrequencies = new Alternative(
            "it says how many had that result",
            wanted.ChoosingFrequencies(Headings.NameToChoose(column))
        )
        {
            Outcome = first.Value.AsFrequencies(column),
        };
        return Doubt(
            NoticeCode.PossibleFrequencies,
            $"each row is taken for one {(HasPools ? "pool" : "person")} ({first.Value.AsRead()})",
            column,
            HasPools ? [asFrequencies] : [asFrequencies, AsPoolSizes(column)]
        );
    }

    /// <summary>Positive pools over individuals tested is a minimum infection rate, and no prevalence.</summary>
    private Notice? OfPoolsAmongIndividuals()
    {
        bool CountsPools(int column) => ColumnNames.Split(Headings.Names[column]).Contains("pools");
        return
            choice.ColumnOf(Role.Positive) is { } positive
            && choice.ColumnOf(Role.Tested) is { } tested
            && CountsPools(positive)
            && !CountsPools(tested)
            && DesignNames.MayBePoolSize(Headings.Names[tested], header: [])
            && !Headings.IsUndoubted(tested, choice.Values.Input)
            ? Notice.Doubt(
                NoticeCode.PossiblePools,
                $"{Headings.Describe(positive)} counts pools and {Headings.Describe(tested)} seems to count individuals, "
                    + $"which gives only a minimum: name the pools tested and their size with {Setting("column")}; "
                    + $"{Headings.NoDoubt(tested, "a minimum is wanted")}",
                ("column", Headings.Names[tested])
            )
            : null;
    }

    private Notice OfWeights(int column)
    {
        var asWeights = new Alternative(
            $"it holds sampling weights{(wanted.HasModel ? "" : WithSurvey())}",
            Setting("weight", Headings.NameToChoose(column))
        );
        string[] others =
        [
            .. choice
                .Free.Where(other => other != column && MayHoldWeights(other))
                .Select(other => Headings.Names[other]),
        ];
        string reading =
            others.Length == 0
                ? ""
                : $" (the survey's guide says which weight fits this result; there is also {Wording.Quoted(others)})";
        Notice doubt = Doubt(NoticeCode.PossibleWeights, $"every person counts alike{reading}", column, asWeights);
        return wanted.IsPostStratified ? doubt with { Status = Status.Ok } : doubt;
    }

    /// <summary>Many weights whose names differ only in a number.</summary>
    private Notice? OfReplicates()
    {
        const int FewestReplicates = 10;
        string StemOf(int column) => DesignNames.WithoutNumber(Headings.Names[column]);

        IGrouping<string, int>? series = choice
            .Free.GroupBy(StemOf)
            .FirstOrDefault(alike => alike.Count() >= FewestReplicates && DesignNames.MayBeReplicates(alike.Key));
        return
            series is null
            || !PutsRowsTogether
            || series.Any(column => Headings.IsUndoubted(column, choice.Values.Input))
            ? null
            : Doubt(
                NoticeCode.PossibleClusters,
                "too narrow: the persons are taken to be independent",
                series.First(),
                new Alternative(
                    $"it is one of the replicate weights, whose kind the survey's guide gives{WithSurvey()}",
                    Setting("replicates", series.Key + "*"),
                    Setting("replicate-type", "KIND")
                )
            );
    }

    private Notice OfClusters(int column) =>
        Doubt(
            NoticeCode.PossibleClusters,
            "too narrow: the persons are taken to be independent, though they seem to come in clusters",
            column,
            wanted.HasModel
                ? new Alternative(
                    "they were drawn in those clusters",
                    Setting("cluster", string.Join(',', Strata().Append(Headings.NameToChoose(column))))
                )
                : new Alternative(
                    $"they were drawn in those clusters{WithSurvey()}",
                    [
                        Setting("cluster", Headings.NameToChoose(column)),
                        .. Strata().Select(strata => Setting("strata", strata)),
                    ]
                )
        );

    /// <summary>Clusters are often numbered afresh in each stratum.</summary>
    private IEnumerable<string> Strata() =>
        choice
            .Free.Where(column => DesignNames.NamesStrata(Headings.Names[column]))
            .Take(1)
            .Select(Headings.NameToChoose);

    private string WithSurvey() => wanted.TakesDesign ? "" : ", with 'gpuprev survey'";
}
