namespace GpuPrev.Multitest;

/// <summary>A subject's results. Bit t is for test t.</summary>
/// <param name="Done">The tests that have a result.</param>
/// <param name="Positive">Those that were positive.</param>
internal readonly record struct Pattern(int Done, int Positive)
{
    public bool? this[int test] => (Done >> test & 1) == 0 ? null : (Positive >> test & 1) != 0;

    public static Pattern Of(IReadOnlyList<bool?> results) =>
        results.Index().Aggregate(default(Pattern), (pattern, result) => pattern.With(result.Index, result.Item));

    /// <summary>With the result of a test that had none.</summary>
    public Pattern With(int test, bool? result) =>
        result is { } isPositive ? new(Done | (1 << test), Positive | (isPositive ? 1 << test : 0)) : this;

    public bool?[] ToResults(int tests)
    {
        Pattern pattern = this;
        return [.. Enumerable.Range(0, tests).Select(test => pattern[test])];
    }

    /// <summary>Such as "stool +, serum -".</summary>
    public string Describe(IReadOnlyList<DiagnosticTest> tests) =>
        string.Join(
            ", ",
            ToResults(tests.Count)
                .Zip(tests)
                .Where(each => each.First is not null)
                .Select(each => $"{each.Second.Name} {(each.First == true ? '+' : '-')}")
        );
}
