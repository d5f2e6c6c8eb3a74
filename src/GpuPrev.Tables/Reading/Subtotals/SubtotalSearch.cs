namespace GpuPrev.Tables.Reading;

/// <summary>The candidates that are left out, and the reason to doubt each of some lines that are kept.</summary>
internal sealed record FoundTotals(IReadOnlyList<Candidate> LeftOut, IReadOnlyDictionary<long, Message> Suspected);

/// <summary>
/// Finds the rows that would count persons twice. Finders offer candidates with their evidence, and
/// <see cref="Decisions"/> says what becomes of each. A table with no telling label is read once, and any other a few
/// times. Memory grows only with the rows that look like totals.
/// </summary>
internal sealed class SubtotalSearch(SearchedRows rows)
{
    /// <summary>A table with unlabelled totals is made to be read by people, so it is not longer than this.</summary>
    public const int MostRowsUnlabelled = 20_000;

    private static readonly Mention Drop = Setting("subtotals", "drop");
    private static readonly Mention Keep = Setting("subtotals", "keep");

    private readonly List<Candidate> _leftOut = [];
    private readonly List<Candidate> _kept = [];
    private readonly Dictionary<long, Message> _suspected = [];

    /// <summary>The first candidate that the user must decide. The search goes on, to say what dropping would leave.</summary>
    private Candidate? _question;

    /// <exception cref="UsageException">The table is ambiguous, and the user has not settled it.</exception>
    public FoundTotals Run()
    {
        foreach (Candidate candidate in Finders().SelectMany(find => find(rows)).Where(each => each.Lines.Length > 0))
        {
            Decide(candidate);
        }

        if (_question is not null)
        {
            throw Question(_question.Observation, _question.Evidence, SumOf(rows.Kept()), SumOf(rows.All()));
        }

        TellDecisions();
        return new(_leftOut, _suspected);
    }

    /// <param name="observation">What was seen.</param>
    /// <param name="evidence">Its kind.</param>
    /// <param name="ifDropped">Words for the counts that dropping leaves, if those are known.</param>
    /// <param name="ifKept">Likewise.</param>
    public static UsageException Question(string observation, Evidence evidence, string ifDropped, string ifKept) =>
        UsageException.Asking(
            observation,
            new Alternative("persons are counted twice", Drop)
            {
                Outcome = $"it {Decisions.For(evidence).Dropping}{ifDropped}",
            },
            new Alternative("they are all different persons", Keep) { Outcome = $"it adds up every row{ifKept}" }
        );

    private static string SumOf(IEnumerable<SeenRow> some) =>
        $": {some.Aggregate(default(Counts), (sum, row) => sum + row.Sum.Counts).InWords()} in all";

    private static Message DoubtOf(Candidate candidate, Decisions decisions)
    {
        var twice = new Alternative(decisions.Condition, Drop) { Outcome = $"it {decisions.Dropping}" };
        Message remedy = decisions.WhenDropping == Decision.LeaveOut ? twice.Message : "if it is one, remove it";
        return $"{candidate.Observation}; {remedy}; {new Alternative("not", Keep)}";
    }

    /// <summary>From the strongest kind of evidence to the weakest. Each sees only the rows that are not yet explained.</summary>
    private Func<SearchedRows, IEnumerable<Candidate>>[] Finders() =>
        rows.Count > MostRowsUnlabelled
            ? [SecondTable.Find, LabelledTotals.Find, Breakdowns.Find]
            :
            [
                SecondTable.Find,
                LabelledTotals.Find,
                Breakdowns.Find,
                NestedAges.Find,
                UnlabelledTotals.Find,
                RepeatedRuns.Find,
            ];

    private void Decide(Candidate candidate)
    {
        var decisions = Decisions.For(candidate.Evidence);
        bool isDropping = rows.Table.Input.Subtotals == Subtotals.Drop || _question is not null;
        Decision decision = isDropping ? decisions.WhenDropping : decisions.ByDefault;
        switch (decision)
        {
            case Decision.Keep:
                _kept.Add(candidate);
                break;
            case Decision.Doubt:
                Message doubt = DoubtOf(candidate, decisions);
                Array.ForEach(candidate.Lines, line => _suspected.TryAdd(line, doubt));
                break;
            default:
                _question ??= decision == Decision.Ask ? candidate : null;
                _leftOut.Add(candidate);
                rows.LeftOut.UnionWith(candidate.Lines);
                break;
        }
    }

    private void TellDecisions()
    {
        void Tell(NoticeCode code, Candidate candidate, params string[] texts)
        {
            foreach (string text in texts.Where(text => text.Length > 0))
            {
                rows.Table.Terminal.Tell(
                    code,
                    text,
                    ("evidence", Text.Name(candidate.Evidence)),
                    ("rows", candidate.Lines.Length)
                );
            }
        }

        _leftOut.ForEach(each => Tell(NoticeCode.TotalsLeftOut, each, each.Observation, each.IfLeftOut));

        // Beside its rivals, a total without parts is one row of a breakdown.
        _kept
            .FindAll(each => !rows.LeftOut.Overlaps(each.Lines))
            .ForEach(each => Tell(NoticeCode.TotalKept, each, each.Observation));
    }
}
