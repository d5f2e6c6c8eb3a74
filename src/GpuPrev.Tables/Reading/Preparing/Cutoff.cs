namespace GpuPrev.Tables.Reading;

/// <summary>
/// Turns readings into results. A word among them, such as "neg" or "insufficient", is left to be read as any result is.
/// </summary>
internal sealed class Cutoff : Relabelling
{
    private readonly Threshold _threshold;
    private readonly ResultWords _words;
    private readonly bool _hasStatedResults;
    private readonly LowPositives? _lowPositives;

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
        if (clause.Relation is Relation.Below or Relation.AtMost)
        {
            _lowPositives = new(table, clause, Values.Column);
            table.Context.LastChecks.Add(() => _lowPositives.Doubts(_threshold.Bound));
        }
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
        if (_hasStatedResults && _words.IsStated(cell))
        {
            return null;
        }

        LowPositives? review = isExcluded ? null : _lowPositives;
        if (Values.Read(cell, line) is not { } value)
        {
            review?.SeeWord(cell);
            return null;
        }

        review?.SeeReading(value);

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
