using GpuPrev.Kernels.Regression;
using GpuPrev.Posterior;

namespace GpuPrev.Regression;

/// <summary>Turns the sampler's draws into draws of the model as it was stated.</summary>
internal sealed class EffectDraws(RegressionProblem problem, Coordinates coordinates)
{
    private readonly KeyedRandom _random = new(problem.Options.Seed, (int)StreamUse.UnseenEffects);
    private readonly RegressionLayout _layout = coordinates.Layout;

    /// <summary>Each random predictor, with the output of its log sd.</summary>
    private readonly (Predictor Predictor, int LogDeviation)[] _terms = Array.ConvertAll(
        problem.RandomPredictors,
        predictor =>
            (
                predictor,
                coordinates.Layout.LogDeviations
                    + Array.FindIndex(coordinates.Blocks, block => block.Predictor == predictor)
            )
    );

    /// <returns>Draws with the problem's <see cref="RegressionProblem.Names"/>.</returns>
    public Draws From(Draws chains)
    {
        var draws = new Draws(problem.Names, chains.Chains, chains.Steps);
        double[] values = new double[draws.Names.Count];
        double sign = coordinates.IsMirrored ? -1 : 1;
        foreach (
            (int place, double[] outputs) in Enumerable.Range(0, chains.Chains * chains.Steps).Select(chains.At).Index()
        )
        {
            for (int effect = 0; effect < problem.Effects; effect++)
            {
                int output = coordinates.OutputOf(effect);
                values[effect] = output < 0 ? 0 : sign * outputs[output];
                values[0] -= output < 0 ? 0 : values[effect] * coordinates.Centres[output];
            }

            TakeOffBaselines(values, outputs, sign);
            for (int term = 0; term < _terms.Length; term++)
            {
                values[problem.Effects + term] = Math.Exp(outputs[_terms[term].LogDeviation]);
            }

            double sensitivity = coordinates.Sensitivity.AtLogit(outputs[_layout.Sensitivity]);
            double specificity = coordinates.Specificity.AtLogit(-outputs[_layout.FalsePositive]);
            (values[^2], values[^1]) = coordinates.IsMirrored ? (specificity, sensitivity) : (sensitivity, specificity);
            RestoreMeans(values);
            draws.Set(place, values);
        }

        return draws;
    }

    private static double MeanOf(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    /// <summary>The sampler has an effect for every label. They are reported against the baseline's.</summary>
    private void TakeOffBaselines(double[] values, double[] outputs, double sign)
    {
        foreach (Predictor predictor in problem.SlopePriors.Keys)
        {
            double baseline = coordinates.BaselineOf(predictor) is { } output ? sign * outputs[output] : 0;
            values[0] += baseline;
            for (int effect = predictor.First; effect < predictor.First + predictor.Sampled; effect++)
            {
                values[effect] -= baseline;
            }
        }
    }

    /// <summary>What the slopes add to the intercept at the point that its prior is for.</summary>
    private double SlopesAtMiddle(double[] values) =>
        problem.SlopePriors.Sum(each =>
            each.Value.Middle * each.Key.Sampled * MeanOf(values.AsSpan(each.Key.First, each.Key.Sampled))
        );

    /// <summary>
    /// The data know only the sum of the intercept and the terms' means, so how it is shared out follows from the
    /// priors: draw each part afresh, and share what is missing from the sum by their variances. Unsampled groups are
    /// drawn too.
    /// </summary>
    private void RestoreMeans(double[] values)
    {
        (Predictor Predictor, double Deviation)[] terms =
        [
            .. _terms
                .Select((term, place) => (term.Predictor, values[problem.Effects + place]))
                .Where(term => term.Predictor.Term.Kind == TermKind.Groups),
        ];
        double[] standIns = Array.ConvertAll(terms, term =>
            MeanOf(values.AsSpan(term.Predictor.First, term.Predictor.Sampled))
        );
        double[] variances =
        [
            .. terms.Select(term => term.Deviation * term.Deviation / term.Predictor.Sampled),
            Math.Pow(problem.Options.InterceptScale, 2),
        ];
        double[] parts = Array.ConvertAll(variances, variance => Math.Sqrt(variance) * _random.Normal());
        double ofSlopes = SlopesAtMiddle(values);
        double missing = (values[0] + ofSlopes + standIns.Sum() - parts.Sum()) / variances.Sum();
        values[0] = parts[^1] + (missing * variances[^1]) - ofSlopes;
        foreach ((int place, (Predictor predictor, double deviation)) in terms.Index())
        {
            double shift = parts[place] + (missing * variances[place]) - standIns[place];
            for (int group = 0; group < predictor.Labels.Length; group++)
            {
                values[predictor.First + group] += group < predictor.Sampled ? shift : deviation * _random.Normal();
            }
        }
    }
}
