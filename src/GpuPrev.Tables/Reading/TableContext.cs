namespace GpuPrev.Tables.Reading;

/// <summary>What all the steps in the reading of one table share.</summary>
/// <param name="input">The user's settings.</param>
/// <param name="terminal">For messages.</param>
internal sealed class TableContext(TableInput input, Terminal terminal)
{
    public TableInput Input => input;

    public Terminal Terminal => terminal;

    /// <summary>Null if the rows do not come from a file.</summary>
    public InputFile? File { get; init; }

    /// <summary>What has been found so far. The terminal is shown each new state.</summary>
    public ReadPlan? Plan
    {
        get;
        set
        {
            field = value;
            terminal.Show(value!);
        }
    }

    /// <summary>What has been found that touches every result.</summary>
    public NoticeList Notices { get; private set; } = [];

    public RowFlow Flow { get; } = new();

    /// <summary>Checks that wait for the last row, and for the columns' roles.</summary>
    public List<Func<IEnumerable<Notice>>> LastChecks { get; } = [];

    /// <summary>Follows the last row. It makes the last checks, and says what became of the rows.</summary>
    /// <returns>What those checks found, which is now among the notices too.</returns>
    public NoticeList Conclude()
    {
        if (Plan is not { Flow: null } plan)
        {
            return [];
        }

        NoticeList found = [.. LastChecks.SelectMany(check => check())];
        Add([.. found]);
        Plan = plan with
        {
            Flow = Flow.Steps(totals: plan.Totals?.LeftOut.SelectMany(total => total.Lines).Distinct().Count() ?? 0),
        };
        if (Preparation.IsWanted(input))
        {
            terminal.Tell(RowFlow.Describe(Plan.Flow));
        }

        foreach (Notice notice in found)
        {
            terminal.Tell(notice);
        }

        return found;
    }

    public void Add(params ReadOnlySpan<Notice?> notices) => Notices = Notices.With(notices);
}
