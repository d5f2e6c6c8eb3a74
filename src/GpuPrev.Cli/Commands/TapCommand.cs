using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;
using GpuPrev.Cli.Reports;
using static GpuPrev.Cli.Input.CaseTable;

namespace GpuPrev.Cli.Commands;

internal sealed class TapCommand : ToolCommand
{
    public TapCommand()
        : base(
            "tap",
            "The ratio of test positives to actual positives. Any value may be a list (0.8,0.9), a range (0.5:1:0.1) or a table's column.",
            "tap --se 0.32 --sp 0.99 --prevalence 0.05",
            "tap --se 0.8 --ppv 45/60 --apparent 0.12",
            "tap --se 0.1:0.9:0.1 --prevalence 0.01,0.05",
            "tap examples/tests.csv --prevalence 0.05 --rank")
    {
        InputFlags();
        TestFlags();
        Flag("--prevalence", "P", "The true prevalence. With --se alone, gives the specificity at which the ratio is 1.");
        Flag("--apparent", "P", "The share that tested positive, in place of --prevalence.");
        Flag("--ppv", "VALUE", "The positive predictive value, in place of --sp; as confirmed/checked it gives an interval.");
        Switch("--rank", "Sort the cases by their bias, least first.");
        LevelFlag();
        OutputFlag();
        ReportFlag();
    }

    protected override int Run(Call call)
    {
        OutputPaths.Check(call, "--output", "--report");
        using var cases = new CaseTable(call, ["se", "sp", "prevalence", "apparent", "ppv"]);
        cases.Need("se", cases.Has("ppv") ? "ppv" : cases.Has("prevalence") ? "prevalence" : "sp");
        double level = call.Level() ?? 0.95;
        List<(double Se, TapRatio Ratio)> points = [];
        Solved solved = cases.Solve("tap lower upper bias prevalence% apparent% ppv% npv% unbiased_prevalence% unbiased_sp%", each =>
        {
            Proportion sensitivity = each.Accuracy("se") ?? throw Case.Blank("se");
            (double se, double? sp, double? prevalence) = (sensitivity.Value, each.Accuracy("sp")?.Value, each.Share("prevalence"));
            TapRatio ratio = (sp, prevalence, each.Share("apparent"), each.Accuracy("ppv")) switch
            {
                (null, null, var apparent, { } predictive) => Tap.FromPredictiveValue(sensitivity, predictive, apparent, level),
                ({ } known, { } truth, null, null) => Tap.FromPrevalence(se, known, truth),
                ({ } known, null, { } apparent, null) => Tap.FromApparent(se, known, apparent),
                (null, null, _, null) => throw Case.Blank("sp"),
                (_, _, null, null) => new() { Prevalence = prevalence ?? double.NaN, Specificity = sp ?? double.NaN },
                _ => throw new ArgumentException("the ratio is over-determined: with se, give sp and either prevalence or apparent; or ppv, and perhaps apparent"),
            };
            points.Add((se, ratio));
            double unbiasedPrevalence = double.IsNaN(ratio.Specificity) ? double.NaN : Tap.UnbiasedPrevalence(se, ratio.Specificity);
            double unbiasedSp = double.IsNaN(ratio.Prevalence) ? double.NaN : Tap.UnbiasedSpecificity(se, ratio.Prevalence);
            string? note = ratio.Prevalence > 0 && double.IsNaN(unbiasedSp) && se < 1 ? "no specificity brings the ratio up to 1 at this sensitivity and prevalence"
                : se + ratio.Specificity <= 1 ? "the test is no better than chance, whatever its ratio"
                : null;
            return ([ratio.Value, ratio.Lower, ratio.Upper, ratio.Bias, ratio.Prevalence, ratio.Apparent, ratio.PositivePredictiveValue, ratio.NegativePredictiveValue, unbiasedPrevalence, unbiasedSp], note);
        });

        if (call.Has("--rank"))
        {
            int bias = Array.FindLastIndex(solved.Columns, column => column.Name == "bias");
            solved = solved with { Rows = [.. solved.Rows.OrderBy(row => row[bias] is double value and >= 0 ? value : double.PositiveInfinity)] };
        }

        if (call.Text("--report") is { } path)
        {
            AtomicFile.Write(path, TapReport.Render(points, solved.Columns, solved.Rows, new(call, "cpu", null, cases.Sha256)));
        }

        return solved.Write(call);
    }
}
