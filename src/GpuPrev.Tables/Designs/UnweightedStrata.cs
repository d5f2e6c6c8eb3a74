using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>
/// Persons with neither a result nor a weight are outside the design, and count in no variance. Their strata are kept
/// here all the same, since one that has nobody else is missing from the estimates.
/// </summary>
internal sealed class UnweightedStrata
{
    private readonly Dictionary<(string Stratum, int Domain), long> _persons = [];

    public void Add(string stratum, int domain, long persons) =>
        _persons[(stratum, domain)] = _persons.GetValueOrDefault((stratum, domain)) + persons;

    /// <summary>Adds them to their strata, as persons who were not drawn. It must follow the last row.</summary>
    public void AddTo(Sample sample)
    {
        Dictionary<string, int> numbers = [];
        foreach ((int number, Stratum stratum) in sample.Strata.Index())
        {
            numbers.TryAdd(Spelling.Key(stratum.Name), number);
        }

        foreach (((string name, int domain), long persons) in _persons)
        {
            if (numbers.TryAdd(Spelling.Key(name), sample.Strata.Count))
            {
                sample.Strata.Add(new(name));
            }

            sample.AddUnanswered(numbers[Spelling.Key(name)], domain, persons, weight: 0);
        }
    }
}
