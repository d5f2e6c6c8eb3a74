namespace GpuPrev.Tables;

/// <summary>What a report of <c>tap</c> shows.</summary>
internal sealed record TapFindings(IReadOnlyList<(double Sensitivity, TapRatio Ratio)> Points, SolvedCases Cases)
    : Findings;

/// <summary>
/// The ratio of test to actual positives, as <c>gpuprev tap</c> gives it. Its settings are se, sp, prevalence, apparent
/// and ppv.
/// </summary>
public sealed class TapJob : CasesJob
{
    private const string Layout =
        "tap lower upper bias prevalence% apparent% ppv% npv% unbiased_prevalence% unbiased_sp%";

    /// <summary>The intervals' level.</summary>
    [Common.Level]
    public double Level { get; init; } = 0.95;

    /// <summary>Whether to sort the cases by their bias, least first.</summary>
    [Setting("rank", SettingType.Switch, "Rank by bias", "Sort the cases by their bias, least first.")]
    public bool IsRanked { get; init; }

    /// <summary>A report to write as well.</summary>
    public Report? Report { get; init; }

    internal override SettingInfo[] CaseSettings =>
        [
            .. TestSettings,
            Varying(
                "prevalence",
                "True prevalence",
                "The true prevalence. With only a sensitivity, gives the specificity at which the ratio is 1."
            ),
            Varying("apparent", "Apparent prevalence", "The share that tested positive, in place of the prevalence."),
            Varying(
                "ppv",
                "Positive predictive value",
                "The positive predictive value, in place of the specificity; as confirmed/checked it gives an interval."
            ),
        ];

    private protected override Report? ItsReport => Report;

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        using var cases = new CaseTable(this, "tap", terminal, wantsHash: Report is not null);
        cases.Need("se", Array.Find(["ppv", "prevalence"], cases.Has) ?? "sp");
        List<(double Sensitivity, TapRatio Ratio)> points = [];
        Answer Solve(Case each)
        {
            Proportion sensitivity = each.NeededAccuracy("se");
            TapRatio ratio = RatioOf(each, sensitivity);
            points.Add((sensitivity.Value, ratio));
            return Describe(sensitivity.Value, ratio);
        }

        SolvedCases solved = cases.Solve(Layout, Solve);
        solved = IsRanked ? Ranked(solved) : solved;
        Report?.Write(new TapFindings(points, solved), new(CommandLine, terminal) { InputHash = cases.Sha256 });
        return solved.Write(Output, terminal);
    }

    private static Answer Describe(double sensitivity, TapRatio ratio)
    {
        double unbiasedPrevalence = double.IsNaN(ratio.Specificity)
            ? double.NaN
            : Tap.UnbiasedPrevalence(sensitivity, ratio.Specificity);
        double unbiasedSpecificity = double.IsNaN(ratio.Prevalence)
            ? double.NaN
            : Tap.UnbiasedSpecificity(sensitivity, ratio.Prevalence);
        string? note = null;
        if (ratio.Prevalence > 0 && double.IsNaN(unbiasedSpecificity) && sensitivity < 1)
        {
            note = "no specificity brings the ratio up to 1 at this sensitivity and prevalence";
        }
        else if (sensitivity + ratio.Specificity <= 1)
        {
            note = "the test is no better than chance, whatever its ratio";
        }

        return new(
            [
                ratio.Value,
                ratio.Lower,
                ratio.Upper,
                ratio.Bias,
                ratio.Prevalence,
                ratio.Apparent,
                ratio.PositivePredictiveValue,
                ratio.NegativePredictiveValue,
                unbiasedPrevalence,
                unbiasedSpecificity,
            ],
            note is null ? [] : [Notice.Remark(NoticeCode.PlanDetail, note)]
        );
    }

    /// <summary>A case with no bias goes last.</summary>
    private static SolvedCases Ranked(SolvedCases solved)
    {
        int column = Array.FindLastIndex(solved.Columns, each => each.Name == "bias");
        double BiasOf(object?[] row) => row[column] is double bias and >= 0 ? bias : double.PositiveInfinity;
        return solved with { Rows = [.. solved.Rows.OrderBy(row => BiasOf(row.Cells))] };
    }

    private TapRatio RatioOf(Case each, Proportion sensitivity)
    {
        double? specificity = each.Accuracy("sp")?.Value;
        double? prevalence = each.Share("prevalence");
        return (specificity, prevalence, Apparent: each.Share("apparent"), Predictive: each.Accuracy("ppv")) switch
        {
            (null, null, var apparent, { } predictive) => Tap.FromPredictiveValue(
                sensitivity,
                predictive,
                apparent,
                Level
            ),
            ({ } known, { } truth, null, null) => Tap.FromPrevalence(sensitivity.Value, known, truth),
            ({ } known, null, { } apparent, null) => Tap.FromApparent(sensitivity.Value, known, apparent),
            (null, null, _, null) => throw Case.Blank("sp"),
            (_, _, null, null) => new()
            {
                Prevalence = prevalence ?? double.NaN,
                Specificity = specificity ?? double.NaN,
            },
            _ => throw new ArgumentException(
                "the ratio is over-determined: with se, give sp and either prevalence or apparent; or ppv, "
                    + "and perhaps apparent"
            ),
        };
    }
}
