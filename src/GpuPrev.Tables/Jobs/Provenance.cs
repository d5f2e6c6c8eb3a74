namespace GpuPrev.Tables;

/// <summary>What is needed to make a report again.</summary>
/// <param name="CommandLine">The job as the tool's words, if it has them.</param>
/// <param name="Terminal">Where the job's messages went.</param>
internal sealed record Provenance(IReadOnlyList<string>? CommandLine, Terminal Terminal)
{
    public string Backend { get; init; } = "cpu";

    public long? Seed { get; init; }

    public string? InputHash { get; init; }

    public IEnumerable<(string Name, string Value)> Lines =>
        [
            ("Version", "gpuprev " + Release.Version),
            ("Command", Command),
            ("Seed", Seed is { } seed ? Text.Of($"{seed}") : "none: nothing here is random"),
            ("Back end", Backend),
            ("Input's SHA-256", InputHash ?? "none: the command holds all the input"),
            .. Terminal
                .Notices.Where(notice => notice.Code != NoticeCode.RowFlow)
                .Select(notice => ("Message", Terminal.LineOf(notice))),
        ];

    private string Command
    {
        get
        {
            if (CommandLine is null)
            {
                return "none: this was run through the library";
            }

            var words = new CommandWords(CommandLine);
            IEnumerable<string> deciding = words.Without("output", "report", "threads", "notices", "read-plan");

            // A map has no meaning without a report.
            deciding = words.Has("map") ? deciding.Append(Flags.ToWord(Setting("report", "report.html"))) : deciding;
            return "gpuprev " + string.Join(' ', deciding.Select(UserText.QuoteForShell));
        }
    }
}
