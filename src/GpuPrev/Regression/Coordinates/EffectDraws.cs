using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>Turns the sampler's draws into draws of the model as it was stated.</summary>
internal sealed class EffectDraws(RegressionProblem problem, Coordinates coordinates)
{
    private readonly KeyedRandom _random = new(problem.Options.Seed, (int)StreamUse.UnseenEffects);
    private readonly RegressionLayout _layout = coordinates.Layout;

    /// <summary>Each random term, with the output of its log sd.</summary>
    private readonly (RandomTerm Term, int LogDeviation)[] _terms = Array.ConvertAll(problem.RandomTerms, term =>
        (term, coordinates.Layout.LogDeviations + Array.FindIndex(coordinates.Blocks, block => block.Term == term))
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
        foreach (Term term in problem.SlopePriors.Keys)
        {
            double baseline = coordinates.BaselineOf(term) is { } output ? sign * outputs[output] : 0;
            values[0] += baseline;
            for (int effect = term.First; effect < term.First + term.Sampled; effect++)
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
        (RandomTerm Term, double Deviation)[] terms =
        [
            .. _terms
                .Select((term, place) => (term.Term, values[problem.Effects + place]))
                .Where(term => term.Term.HasFreeMean),
        ];
        double[] auxiliaryMeans = Array.ConvertAll(terms, term =>
            MeanOf(values.AsSpan(term.Term.First, term.Term.Sampled))
        );
        double[] variances =
        [
            .. terms.Select(term => term.Deviation * term.Deviation / term.Term.Sampled),
            Math.Pow(problem.Options.InterceptScale, 2),
        ];
        double[] parts = Array.ConvertAll(variances, variance => Math.Sqrt(variance) * _random.Normal());
        double ofSlopes = SlopesAtMiddle(values);
        double missing = (values[0] + ofSlopes + auxiliaryMeans.Sum() - parts.Sum()) / variances.Sum();
        values[0] = parts[^1] + (missing * variances[^1]) - ofSlopes;
        foreach ((int place, (Term term, double deviation)) in terms.Index())
        {
            double shift = parts[place] + (missing * variances[place]) - auxiliaryMeans[place];
            for (int group = 0; group < term.Labels.Length; group++)
            {
                values[term.First + group] += group < term.Sampled ? shift : deviation * _random.Normal();
            }
        }
    }
}
