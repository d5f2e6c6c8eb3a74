namespace GpuPrev.Designs;

/// <summary>Numbers the labels of a caller's respondents, and sums them into a sample.</summary>
internal sealed class RespondentSample
{
    private readonly OrderedDictionary<string, int> _strata = [];
    private readonly OrderedDictionary<(int Stratum, string? Cluster), int> _units = [];
    private readonly OrderedDictionary<(string? Domain, string? Group), int> _domains = [];
    private readonly OrderedDictionary<string, int> _categories = [];
    private readonly Census[] _censuses;
    private Sample? _sample;

    public RespondentSample(
        IEnumerable<Respondents> respondents,
        IReadOnlyList<IReadOnlyDictionary<string, double>>? censuses
    )
    {
        ArgumentNullException.ThrowIfNull(respondents);
        _censuses = [.. (censuses ?? []).Select((cells, number) => new Census($"census {number + 1}", cells))];
        HasDesign = _censuses.Length > 0;
        bool hasWeights = false;
        foreach (Respondents each in respondents)
        {
            Add(each);
            hasWeights |= each.Weight is not null;
        }

        if (!hasWeights && _sample?.Strata.Exists(stratum => double.IsFinite(stratum.Size)) == true)
        {
            Require.That(
                _sample.Strata.TrueForAll(stratum => double.IsFinite(stratum.Size)),
                "give every stratum a size, or else give weights"
            );
            _sample.WeighByStrata();
        }
    }

    /// <summary>Whether anything says that it is no simple random sample.</summary>
    public bool HasDesign { get; private set; }

    /// <summary>The labels of each of the sample's domains.</summary>
    public IReadOnlyList<(string? Domain, string? Group)> Domains => _domains.Keys;

    public Design ToDesign(RunOptions options) => new(_sample ?? new(isClustered: false), _censuses, options.Tell);

    private static int NumberOf<TKey>(OrderedDictionary<TKey, int> numbers, TKey key)
        where TKey : notnull => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];

    private void Add(Respondents persons)
    {
        double weight = persons.Weight ?? 1;
        double size = persons.StratumSize ?? double.PositiveInfinity;
        _sample ??= new(isClustered: persons.Cluster is not null);
        Require.That(
            persons.Positive >= 0 && persons.Positive <= persons.Tested,
            "the positives must be from 0 to the number tested"
        );
        Require.That(weight >= 0 && double.IsFinite(weight), "every weight must be a number, and none negative");
        Require.That(_sample.IsClustered == persons.Cluster is not null, "give a cluster for all, or for none");
        Require.That(persons.CensusCells.Count == _censuses.Length, "give everyone one cell for each census");
        HasDesign |= persons is not { Weight: null, Stratum: null, Cluster: null, StratumSize: null };

        int stratum = NumberOf(_strata, persons.Stratum ?? "");
        if (stratum == _sample.Strata.Count)
        {
            _sample.Strata.Add(new(persons.Stratum ?? "") { Size = size });
        }

        Require.That(size > 0 && size == _sample.Strata[stratum].Size, "a stratum must have one size, above zero");
        int unit = NumberOf(_units, (stratum, persons.Cluster));
        int domain = NumberOf(_domains, (persons.Domain, persons.Group));
        _sample.Draw(stratum, unit, domain, persons.Tested);
        if (persons.Tested == 0)
        {
            _sample.AddUnanswered(stratum, domain, persons: 1, weight);
        }
        else if (weight > 0)
        {
            _sample.Add(
                new(unit, domain, CategoryOf(persons.CensusCells, _sample)),
                persons.Positive,
                persons.Tested,
                weight
            );
        }
    }

    private int CategoryOf(IReadOnlyList<string> cells, Sample sample)
    {
        int category = NumberOf(_categories, string.Join('\0', cells));
        if (category == sample.Categories.Count)
        {
            sample.Categories.Add([.. cells]);
        }

        return category;
    }
}
