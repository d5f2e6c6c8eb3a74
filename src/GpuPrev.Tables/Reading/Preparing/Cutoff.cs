namespace GpuPrev.Tables.Reading;

/// <summary>
/// Turns readings into results. A word among them, such as "neg" or "insufficient", is left to be read as any result is.
/// </summary>
internal sealed class Cutoff : Relabelling
{
    private readonly Threshold _threshold;
    private readonly ResultWords _words;
    private readonly bool _hasStatedResults;

    public Cutoff(TableReader table, Clause clause)
        : base(clause)
    {
        Require.That(
            clause.IsOrdering,
            $"{clause.Setting}: a cut-off needs <, <=, > or >=; for codes, use {Setting("column", "result=NAME")} and {Setting("result")}"
        );
        _threshold = new(table, clause);
        _words = new(table.Input);
        _hasStatedResults = table.Input.Results.Count > 0;
    }

    public override MeasuredColumn Values => _threshold.Values;

    public override ColumnFacts Facts => ColumnFacts.None;

    /// <summary>The choice of column that a cut-off implies, if the user has made none.</summary>
    public static string[] ChoiceOfResult(TableInput input) =>
        input.Cutoffs switch
        {
            _ when input.ChoosesColumnFor(Role.Result) => [],
            [] => [],
            [var only] => [$"{Role.Result}={Clause.Parse("cutoff", only).Column}"],
            _ => throw new UsageException(
                $"{Setting("cutoff")} is given more than once, which only 'gpuprev multitest' can use; keep one"
            ),
        };

    public override string? LabelOf(ReadOnlySpan<char> cell, long line, bool isExcluded)
    {
        if ((_hasStatedResults && _words.IsStated(cell)) || Values.Read(cell, line) is not { } value)
        {
            return null;
        }

        Values.Codes.See(value, cell, line, isUsed: !isExcluded);
        return _threshold.IsMetBy(value) switch
        {
            true => "positive",
            false => "negative",
            null => isExcluded ? "" : throw Unplaced(cell.Trim().ToString(), line),
        };
    }

    private UsageException Unplaced(string text, long line) =>
        UsageException.Asking(
            _threshold.Unplaced(text, line),
            new Alternative("it is no result", Setting("result", $"{text}=ignore")),
            new Alternative("it is negative", Setting("result", $"{text}=negative")),
            new Alternative("it is positive", Setting("result", $"{text}=positive"))
        );
}
