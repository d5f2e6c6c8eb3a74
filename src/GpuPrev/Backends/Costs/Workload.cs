namespace GpuPrev.Backends;

/// <summary>
/// How much of each kind of work a job has. Work that a card would not speed up, or that has not been modelled, is left
/// out.
/// </summary>
internal sealed record Workload(params (UnitCost Cost, double Units)[] Parts)
{
    public static Workload None { get; } = new();

    public double CpuSeconds => Parts.Sum(part => part.Units * part.Cost.CpuSeconds);

    public double HostSeconds => Parts.Sum(part => part.Units * part.Cost.HostSeconds);

    /// <summary>Those that a card would run.</summary>
    public IEnumerable<UnitCost> Kinds => Parts.Select(part => part.Cost).Where(cost => cost.Kernel is not null);

    /// <param name="options">The methods.</param>
    /// <param name="sample">Some of the rows.</param>
    /// <param name="rows">How many there are in all.</param>
    public static Workload OfRows(EstimateOptions options, IEnumerable<Survey> sample, double rows)
    {
        const int MostSampled = 1000;
        Survey[] seen = [.. sample.Take(MostSampled)];
        IEnumerable<UnitCost?> costs =
            from survey in seen
            where survey.Tested > 0
            from method in options.Methods ?? [Estimation.Methods.DefaultFor(survey, options)]
            select CostOf(method, survey, options);

        // However few draws are wanted, the proposal must be fitted and the chains warmed up.
        double lengthOfChains = Math.Max(options.EffectiveDraws / UnitCost.UsualDraws, 0.25);
        double UnitsInRow(UnitCost cost) => cost is { Method: Method.Bayes, Solver: Solver.Mcmc } ? lengthOfChains : 1;
        return new([
            .. costs
                .OfType<UnitCost>()
                .CountBy(cost => cost)
                .Select(each => (each.Key, UnitsInRow(each.Key) * rows * each.Value / seen.Length)),
        ]);
    }

    public Workload With(UnitCost cost, double units) => new([.. Parts, (cost, units)]);

    /// <summary>The kernels' time, by the model.</summary>
    public double SecondsOn(CardRates card) => Parts.Sum(part => part.Units * part.Cost.SecondsOn(card));

    private static UnitCost? CostOf(Method method, Survey survey, EstimateOptions options) =>
        method switch
        {
            _ when survey.HasUnequalPools || survey.Population is not null => null,
            Method.Bayes => (options.Solver, Posterior.PosteriorBatch.NeedsDouble(survey, options)) switch
            {
                (Solver.Quadrature, false) => UnitCost.Quadrature,
                (Solver.Quadrature, true) => UnitCost.QuadratureInDouble,
                (_, false) => UnitCost.Chains,
                (_, true) => UnitCost.ChainsInDouble,
            },
            Method.Blaker => UnitCost.Blaker,
            Method.Sterne => UnitCost.Sterne,
            Method.ClopperPearson => UnitCost.ClopperPearson,
            Method.Melded => UnitCost.Melded,
            Method.Firth => null,
            _ => UnitCost.Formula,
        };
}
