using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>
/// Random-walk Metropolis, one number at a time. Two more moves for each term slide it against the intercept, and
/// rescale it with its standard deviation; others slide nested effects against each other. It is practical for a few dozen effects.
/// </summary>
internal sealed class MultilevelWalk
{
    private const int WarmUpSweeps = 1000;

    private readonly MultilevelModel _model;
    private readonly Random _random;

    /// <summary>Each changes a state by some amount, and returns the log of its Jacobian.</summary>
    private readonly List<Func<double[], double, double>> _moves = [];
    private readonly double[] _sizes;
    private double[] _state;
    private double _logPosterior;

    public MultilevelWalk(MultilevelModel model, Random random)
    {
        _model = model;
        _random = random;
        _moves.AddRange(Enumerable.Range(0, model.Dimensions).Select(place => Shift([place], against: [])));
        foreach ((int number, MultilevelTerm term) in model.Terms.Index())
        {
            _moves.AddRange(
                term.Times is null
                    ? [Shift(term.Effects, against: [0])]
                    : term.Walks.Select(walk => Shift(walk, against: []))
            );
            _moves.AddRange(term.Map is null ? [] : [Remix(term, term.Map, model.Mixing)]);
            _moves.Add(Rescale(term, logDeviation: model.Effects + number));
        }

        _moves.AddRange(
            model.Terms.SelectMany(outer =>
                model.Terms.Where(inner => inner != outer).SelectMany(inner => Transfers(outer, inner))
            )
        );
        foreach (MultilevelSlopes slopes in model.Slopes.Where(slopes => slopes.Count > 1))
        {
            _moves.Add(Shift([.. Enumerable.Range(slopes.First, slopes.Count)], against: [0]));
        }

        _sizes = [.. _moves.Select(_ => 0.3)];
        _state = new double[model.Dimensions];
        _state[^2] = Math.Log(model.Sensitivity.A / model.Sensitivity.B);
        _state[^1] = Math.Log(model.Specificity.A / model.Specificity.B);
        _logPosterior = model.LogPosterior(_state);
        for (int sweep = 0; sweep < WarmUpSweeps; sweep++)
        {
            Sweep(adaptation: 0.1);
        }
    }

    /// <summary>The state after some more sweeps, on its natural scales.</summary>
    public double[] Next(int sweeps, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            Sweep(adaptation: 0);
        }

        return _model.Natural(_state);
    }

    private static Func<double[], double, double> Shift(int[] places, int[] against) =>
        (state, amount) =>
        {
            Array.ForEach(places, place => state[place] += amount);
            Array.ForEach(against, place => state[place] -= amount);
            return 0;
        };

    private static Func<double[], double, double> Rescale(MultilevelTerm term, int logDeviation) =>
        (state, amount) =>
        {
            state[logDeviation] += amount;
            foreach (int effect in term.Effects)
            {
                state[effect] *= Math.Exp(amount);
            }

            return term.Count * amount;
        };

    /// <summary>Changes the mixing, and each of the effects' components in proportion to its sd.</summary>
    private static Func<double[], double, double> Remix(MultilevelTerm term, AreaCovariance map, int mixing) =>
        (state, amount) =>
        {
            double[] ratios =
            [
                .. map.Deviations(state[mixing] + amount)
                    .Zip(map.Deviations(state[mixing]), (after, before) => after / before),
            ];
            map.Effects([.. map.Components(term.In(state)).Zip(ratios, (component, ratio) => component * ratio)])
                .CopyTo(state, term.First);
            state[mixing] += amount;
            return ratios.Sum(Math.Log);
        };

    /// <summary>If one term is nested in another, each outer effect can slide against its inner ones, and no cell changes.</summary>
    private IEnumerable<Func<double[], double, double>> Transfers(MultilevelTerm outer, MultilevelTerm inner)
    {
        static int EffectIn(MultilevelCell cell, MultilevelTerm term) =>
            cell.Terms.Select(each => each.Effect).Intersect(term.Effects).Single();

        (int Outer, int Inner)[] pairs =
        [
            .. _model.Cells.Select(cell => (EffectIn(cell, outer), EffectIn(cell, inner))).Distinct(),
        ];
        bool isNested = pairs.DistinctBy(pair => pair.Inner).Count() == pairs.Length;
        return pairs
            .Where(_ => isNested)
            .GroupBy(pair => pair.Outer, pair => pair.Inner)
            .Select(inside => Shift([inside.Key], against: [.. inside]));
    }

    private void Sweep(double adaptation)
    {
        const double BestAcceptance = 0.44;
        for (int move = 0; move < _moves.Count; move++)
        {
            double[] proposed = [.. _state];
            double logJacobian = _moves[move](proposed, Normal.Sample(_random, 0, _sizes[move]));
            double logPosterior = _model.LogPosterior(proposed);
            bool isAccepted = Math.Log(_random.NextDouble()) < logPosterior - _logPosterior + logJacobian;
            (_state, _logPosterior) = isAccepted ? (proposed, logPosterior) : (_state, _logPosterior);
            _sizes[move] *= Math.Exp(adaptation * ((isAccepted ? 1 : 0) - BestAcceptance));
        }
    }
}
