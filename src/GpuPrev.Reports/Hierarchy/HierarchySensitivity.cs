namespace GpuPrev.Reports;

/// <summary>How the first hierarchy's results would move under another test. A small one is fitted again.</summary>
internal static class HierarchySensitivity
{
    private const int MostGroupsFittedAgain = 500;
    private const int EffectiveDraws = 500;

    public static void Add(Page page, HierarchyFindings findings, CancellationToken cancellation)
    {
        (Membership members, HierarchyOptions model, HierarchyFit fit) = findings.Hierarchies[0];
        bool fitsAgain = members.Groups.Count <= MostGroupsFittedAgain;
        Dictionary<(double?, double?), HierarchyFit> fits = [];
        HierarchyFit FitUnder(double? se, double? sp)
        {
            HierarchyOptions other = model with
            {
                Sensitivity = se ?? model.Sensitivity,
                Specificity = sp ?? model.Specificity,
                EffectiveDraws = EffectiveDraws,
                KeptGroups = null,
                Backend = Backend.Cpu,
                Devices = null,
            };
            return fits.GetValueOrDefault((se, sp))
                ?? (fits[(se, sp)] = Prevalence.FitHierarchy(members.Groups, other, cancellation));
        }

        Rescorable Of(string name, Func<HierarchyFit, Estimate> result) =>
            fitsAgain
                ? new(members.Prefix + name, result(fit), (se, sp) => result(FitUnder(se, sp)))
                : Rescorable.Fitted(
                    members.Prefix + name,
                    result(fit),
                    fit.Sensitivity.Mean,
                    fit.Specificity.Mean,
                    model.PoolSize
                );

        int[] ranked =
        [
            .. Enumerable
                .Range(0, fit.Groups.Count)
                .Where(group => double.IsFinite(fit.Groups[group].Value))
                .OrderByDescending(group => fit.Groups[group].Value),
        ];
        Rescorable[] extremes =
        [
            .. ranked
                .Take(1)
                .Concat(ranked.Skip(1).TakeLast(1))
                .Select(group => Of(findings.NameOfRow(members.Rows[group]), each => each.Groups[group])),
        ];
        new SensitivityAnalysis(model.Sensitivity, model.Specificity).Add(
            page,
            ranked.Length == 0 ? [] : [Of("Overall", each => HierarchyReport.Overall(each).Result), .. extremes],
            fitsAgain
                ? $"{SensitivityAnalysis.Rescored} These fits are shorter, so their last digit is noise."
                : SensitivityAnalysis.Approximate
        );
    }
}
