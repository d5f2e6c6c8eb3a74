using GpuPrev.Priors;

namespace GpuPrev.Tables;

/// <summary>Settings that each have a list or a range of values.</summary>
internal sealed class ValueGrid
{
    private const int MostCases = 1_000_000;

    private readonly OrderedDictionary<string, string[]> _values = [];

    /// <param name="roles">The settings that there are, in the order of the output's columns.</param>
    /// <param name="stated">The text of those that are given.</param>
    public ValueGrid(string[] roles, IReadOnlyDictionary<string, string> stated)
    {
        string? unknown = stated.Keys.Except(roles).FirstOrDefault();
        Require.That(unknown is null, $"there is no setting '{unknown}', only {string.Join(", ", roles)}");
        foreach (string role in roles.Where(stated.ContainsKey))
        {
            _values[role] = UserText.Read(Role.SettingOf(role), stated[role], Expand);
        }

        double cases = _values.Values.Aggregate(1.0, (product, values) => product * values.Length);
        Require.That(cases <= MostCases, $"the settings' lists come to more than {MostCases} cases; use coarser steps");
    }

    public IReadOnlyCollection<string> Roles => _values.Keys;

    public bool IsSingle => _values.Values.All(values => values.Length == 1);

    /// <summary>The last setting changes fastest.</summary>
    public IEnumerable<Dictionary<string, string>> Combinations()
    {
        IEnumerable<Dictionary<string, string>> combinations =
        [
            [],
        ];
        foreach ((string role, string[] values) in _values)
        {
            combinations = combinations.SelectMany(
                _ => values,
                (chosen, value) => new Dictionary<string, string>(chosen) { [role] = value }
            );
        }

        return combinations;
    }

    /// <summary>
    /// "0.8,0.9" is a list, and "0.5:1:0.1" is a range with its step. A comma inside brackets belongs to a prior.
    /// </summary>
    private static string[] Expand(string text) =>
        text.Contains('(', StringComparison.Ordinal)
            ? [text]
            : [.. text.Split(',', StringSplitOptions.TrimEntries).SelectMany(ExpandRange)];

    private static IEnumerable<string> ExpandRange(string item)
    {
        if (item.Split(':') is not [var firstText, var lastText, var stepText])
        {
            return [item];
        }

        static decimal Number(string word) =>
            Notation.TryNumber(word, out double value)
                ? (decimal)value
                : throw new FormatException($"'{word}' is not a number");
        decimal first = Number(firstText);
        decimal last = Number(lastText);
        decimal step = Number(stepText);
        if (step <= 0 || last < first || (last - first) / step >= MostCases)
        {
            throw new FormatException("write a range as FROM:TO:STEP, rising, such as 0.5:1:0.1");
        }

        int count = (int)((last - first) / step) + 1;
        return Enumerable.Range(0, count).Select(place => Cells.Format(first + (place * step)));
    }
}
