namespace GpuPrev.Tables;

/// <summary>Spells a map's areas as the sample and the census do, where they match as a join's keys would.</summary>
internal sealed class AreaNames
{
    private readonly Spellings _spellings;
    private readonly ColumnFacts _facts;
    private readonly Dictionary<string, string> _byKey = [];

    /// <param name="column">The areas' column.</param>
    /// <param name="names">Those of the sample and of the census.</param>
    public AreaNames(ModelColumn column, IEnumerable<string> names)
    {
        (_spellings, _facts) = (column.Labels.Spellings, column.Labels.Facts);
        foreach (string name in names.Distinct())
        {
            if (!_byKey.TryAdd(KeyOf(name), name))
            {
                throw new UsageException(
                    $"column '{column.Name}' has both {Wording.Quoted(_byKey[KeyOf(name)])} and {Wording.Quoted(name)}, in the sample or the census: write one area in one way, or if they are two, give {Setting("spellings", "keep")}"
                );
            }
        }

        Known = _byKey.Keys.ToHashSet();
    }

    private HashSet<string> Known { get; }

    public bool Has(string name) => Known.Contains(KeyOf(name));

    public (string, string)[] Respelled((string One, string Other)[] pairs) =>
        Array.ConvertAll(pairs, pair => (Respelled(pair.One), Respelled(pair.Other)));

    private string Respelled(string name) => _byKey.TryAdd(KeyOf(name), name) ? name : _byKey[KeyOf(name)];

    private string KeyOf(string name) => MatchKey.Of(_facts.AsShown(name), _spellings);
}
