namespace GpuPrev.Tables;

/// <summary>What a report of <c>prior</c> shows.</summary>
internal sealed record PriorFindings(Elicited<Proportion> Proportion, Elicited<GammaPrior>? Spread) : Findings;

/// <summary>
/// Shows priors from <see cref="Elicit"/> on the terminal, as <c>gpuprev prior</c> does: in words on a screen, and
/// otherwise in their notation.
/// </summary>
/// <param name="proportion">The prior of a proportion, or of a hierarchy's mu.</param>
public sealed class PriorJob(Elicited<Proportion> proportion) : Job
{
    /// <summary>The prior of a hierarchy's psi.</summary>
    public Elicited<GammaPrior>? Spread { get; init; }

    /// <summary><c>mu</c> or <c>psi</c>, to show only that one.</summary>
    [Setting(
        "print",
        SettingType.Text,
        "Print only",
        "Print only mu or only psi.",
        Topic = Topic.Output,
        Placeholder = "WHICH"
    )]
    public string? Only { get; init; }

    /// <summary>A report to write as well.</summary>
    public Report? Report { get; init; }

    private protected override Report? ItsReport => Report;

    private protected override JobOutcome Execute(Terminal terminal)
    {
        Require.That(Output is null, "priors are shown on the terminal, and have no output file");
        Require.That(
            Only is null or "mu" || (Only == "psi" && Spread is not null),
            $"{Setting("print")} takes mu, or psi with {Setting("groups")}"
        );
        CheckFiles(terminal);
        if (Only != "psi")
        {
            Show(proportion, terminal);
        }

        if (Only != "mu" && Spread is not null)
        {
            Show(Spread, terminal);
        }

        Report?.Write(new PriorFindings(proportion, Spread), new(CommandLine, terminal));
        return JobOutcome.Done;
    }

    private static void Show<TPrior>(Elicited<TPrior> elicited, Terminal terminal)
    {
        if (terminal.OutputIsScreen)
        {
            terminal.Print($"{elicited.Description}\n");
        }
        else
        {
            terminal.Print($"{elicited.Prior}\n");
            terminal.Say(elicited.Description);
        }

        if (elicited.Note is { } note)
        {
            terminal.Say(note);
        }
    }
}
