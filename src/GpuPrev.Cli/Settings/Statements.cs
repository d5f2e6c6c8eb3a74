namespace GpuPrev.Cli;

/// <summary>What an expert says of a proportion, for <c>prior</c>.</summary>
internal sealed class Statements
{
    [Setting("mean", SettingType.Share, "Mean", "The proportion's mean.")]
    public double? Mean { get; init; }

    [Setting("median", SettingType.Share, "Median", "Its median.")]
    public double? Median { get; init; }

    [Setting("mode", SettingType.Share, "Mode", "Its most likely value.")]
    public double? Mode { get; init; }

    [Setting("above", SettingType.Share, "It is above", "It is above P, with the stated certainty.")]
    public double? Above { get; init; }

    [Setting(
        "below",
        SettingType.Share,
        "It is below",
        "It is below P. With both bounds and no centre, it is between the two, and as likely above as below them."
    )]
    public double? Below { get; init; }

    [Setting("certainty", SettingType.Level, "Certainty", "How sure that is.")]
    public double Certainty { get; init; } = 0.95;

    [Setting(
        "percentile",
        SettingType.Text,
        "Percentile",
        "The probability is C that it lies below P. Give two, or one with a centre.",
        Placeholder = "C=P"
    )]
    public IReadOnlyList<string> Percentiles { get; init; } = [];

    [Setting(
        "groups",
        SettingType.Level,
        "Share of the groups",
        "For psi: this share of the groups …",
        Placeholder = "SHARE"
    )]
    public double? Groups { get; init; }

    [Setting(
        "groups-below",
        SettingType.Share,
        "They lie below",
        "… lies below some prevalence, which is as likely above as below P (its median) …"
    )]
    public double? GroupsBelow { get; init; }

    [Setting(
        "groups-bound",
        SettingType.Share,
        "And surely below",
        "… and is, with the stated certainty, below this P."
    )]
    public double? GroupsBound { get; init; }

    public Elicited<Proportion> Proportion() =>
        (Mean, Median, Mode, AllPercentiles()) switch
        {
            (null, null, null, [var first, var second]) => Elicit.FromPercentiles(first, second),
            ({ } mean, null, null, [var only]) => Elicit.FromMean(mean, only),
            (null, { } median, null, [var only]) => Elicit.FromMedian(median, only),
            (null, null, { } mode, [var only]) => Elicit.FromMode(mode, only),
            _ => throw new UsageException(
                $"a Beta takes two statements: one of {Setting("mean")}, {Setting("median")} and {Setting("mode")} "
                    + $"with {Setting("above")} or {Setting("below")}; or {Setting("above")} with {Setting("below")}; "
                    + $"or two {Setting("percentile")}"
            ),
        };

    public Elicited<GammaPrior>? Spread(double mean) =>
        (Groups, GroupsBelow, GroupsBound) switch
        {
            (null, null, null) => null,
            ({ } share, { } typical, { } bound) => Elicit.Spread(
                mean,
                share,
                typical,
                new(bound, bound > typical ? Certainty : 1 - Certainty)
            ),
            _ => throw new UsageException(
                $"a prior for psi needs {Setting("groups")}, {Setting("groups-below")} and {Setting("groups-bound")} together"
            ),
        };

    private static Percentile PercentileIn(string text) =>
        text.Split('=') is [var below, var value]
            ? new(UserText.Share(value), UserText.Share(below))
            : throw new FormatException("write the probability and the value below which it lies, as 20%=0.3");

    private List<Percentile> AllPercentiles()
    {
        int tails = Above is not null && Below is not null ? 2 : 1;
        double outside = (1 - Certainty) / tails;
        List<Percentile> percentiles =
        [
            .. Percentiles.Select(text => UserText.Read(Setting("percentile"), text, PercentileIn)),
        ];
        if (Above is { } above)
        {
            percentiles.Add(new(above, outside));
        }

        if (Below is { } below)
        {
            percentiles.Add(new(below, 1 - outside));
        }

        return percentiles;
    }
}
