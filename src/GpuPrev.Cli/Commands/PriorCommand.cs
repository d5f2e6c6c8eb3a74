using GpuPrev.Cli.Output;
using GpuPrev.Cli.Reports;

namespace GpuPrev.Cli.Commands;

internal sealed class PriorCommand : ToolCommand
{
    private static readonly string[] Centres = ["--mean", "--median", "--mode"];
    private static readonly string[] SpreadFlags = ["--groups", "--groups-below", "--groups-bound"];

    public PriorCommand()
        : base(
            "prior",
            "Turn an expert's statements into a prior.",
            "prior --mean 0.9 --above 0.8 --certainty 0.95",
            "prior --percentile 20%=0.3 --percentile 97%=0.7",
            "prior --mean 0.2 --below 0.3 --groups 90% --groups-below 0.35 --groups-bound 0.45")
    {
        Flag("--mean", "P", "The proportion's mean.");
        Flag("--median", "P", "Its median.");
        Flag("--mode", "P", "Its most likely value.");
        Flag("--above", "P", "It is above P, with the stated certainty.");
        Flag("--below", "P", "It is below P. With --above and no centre, it is between the two, and as likely above as below them.");
        Flag("--certainty", "C", "How sure that is. Default 0.95.");
        Repeatable("--percentile", "C=P", "The probability is C that it lies below P. Give two, or one with a centre.");
        Flag("--groups", "SHARE", "For psi: this share of the groups …");
        Flag("--groups-below", "P", "… lies below some prevalence, which is as likely above as below P (its median) …");
        Flag("--groups-bound", "P", "… and is, with the stated certainty, below this P.");
        Flag("--print", "WHICH", "Print only mu or only psi.");
        ReportFlag();
    }

    protected override int Run(Call call)
    {
        OutputPaths.Check(call, "--report");
        double certainty = call.Level("--certainty") ?? 0.95;
        Elicited<Proportion> beta = FitBeta(call, certainty);
        Require.That(SpreadFlags.Count(call.Has) is 0 or 3, "a prior for psi needs --groups, --groups-below and --groups-bound together");
        double typical = call.Share("--groups-below") ?? 0, bound = call.Share("--groups-bound") ?? 0;
        Elicited<GammaPrior>? gamma = call.Level("--groups") is { } share ? Elicit.Spread(beta.Prior.Value, share, typical, new(bound, bound > typical ? certainty : 1 - certainty)) : null;
        Require.That(call.Text("--print") is null or "mu" || (call.Text("--print") == "psi" && gamma is not null), "--print takes mu, or psi with the --groups flags");

        (string Prior, string Description, string? Note)[] shown =
        [
            .. call.Text("--print") == "psi" ? [] : new[] { (beta.Prior.ToString(), beta.Description, beta.Note) },
            .. call.Text("--print") == "mu" || gamma is null ? [] : new[] { (gamma.Prior.ToString(), gamma.Description, gamma.Note) },
        ];
        foreach ((string prior, string description, string? note) in shown)
        {
            call.Terminal.Print((call.Terminal.OutputIsScreen ? description : prior) + "\n");
            ((string?[])[call.Terminal.OutputIsScreen ? null : description, note]).OfType<string>().ToList().ForEach(call.Terminal.Say);
        }

        if (call.Text("--report") is { } path)
        {
            AtomicFile.Write(path, PriorReport.Render(beta, gamma, new(call, "cpu", null, null)));
        }

        return Program.Done;
    }

    private static Elicited<Proportion> FitBeta(Call call, double certainty)
    {
        double outside = (1 - certainty) / (call.Has("--above") && call.Has("--below") ? 2 : 1);
        List<Percentile> percentiles = [.. call.Texts("--percentile").Select(text => call.Parse("--percentile", text, ParsePercentile))];
        percentiles.AddRange(call.Share("--above") is { } above ? [new(above, outside)] : (Percentile[])[]);
        percentiles.AddRange(call.Share("--below") is { } below ? [new(below, 1 - outside)] : (Percentile[])[]);
        return (Array.FindAll(Centres, call.Has), percentiles) switch
        {
            ([], [var first, var second]) => Elicit.FromPercentiles(first, second),
            (["--mean"], [var only]) => Elicit.FromMean(call.Share("--mean").GetValueOrDefault(), only),
            (["--median"], [var only]) => Elicit.FromMedian(call.Share("--median").GetValueOrDefault(), only),
            (["--mode"], [var only]) => Elicit.FromMode(call.Share("--mode").GetValueOrDefault(), only),
            _ => throw new UsageException("a Beta takes two statements: one of --mean, --median and --mode with --above or --below; or --above with --below; or two --percentile"),
        };
    }

    private static Percentile ParsePercentile(string text) => text.Split('=') is [var below, var value]
        ? new(Call.ParseShare(value), Call.ParseShare(below))
        : throw new FormatException("write the probability and the value below which it lies, as 20%=0.3");
}
