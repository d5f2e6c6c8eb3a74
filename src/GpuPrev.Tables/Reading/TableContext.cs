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

    public void Add(params ReadOnlySpan<Notice?> notices) => Notices = Notices.With(notices);
}
