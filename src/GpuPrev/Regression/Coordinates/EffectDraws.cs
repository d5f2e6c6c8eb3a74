using GpuPrev.Kernels.Regression;
using MathNet.Numerics;

namespace GpuPrev.Regression;

/// <summary>Turns the sampler's draws into draws of the problem's quantities, in place.</summary>
/// <param name="problem">The problem.</param>
/// <param name="coordinates">The sampler's order.</param>
/// <param name="firstOutput">The output with which the sampler's draws begin.</param>
internal sealed class EffectDraws(RegressionProblem problem, Coordinates coordinates, int firstOutput)
{
    private readonly KeyedRandom _random = new(problem.Options.Seed, (int)StreamUse.UnseenEffects);
    private readonly RegressionLayout _layout = coordinates.Layout;

    public Draws From(Draws chains)
    {
        DrawSeries Output(int output) => chains[output - firstOutput];
        DrawSeries EffectAt(int effect) =>
            coordinates.OutputOf(effect) is >= 0 and var output
                ? Output(output)
                : new(chains.Count, chains[0].IsCompact);

        DrawSeries[] effects =
        [
            new(EffectAt(0).ToArray()),
            .. Enumerable.Range(1, problem.Effects - 1).Select(EffectAt),
        ];
        foreach (FieldTerm field in problem.RandomTerms.OfType<FieldTerm>().Where(term => term.Packed.MainNodes > 0))
        {
            DrawSeries level = Output(_layout.Levels + coordinates.NumberOf(field));
            effects[0].Add(level, 1);
            Array.ForEach(SampledOf(field, effects), effect => effect.Add(level, -1));
        }

        DrawSeries sensitivity = Output(_layout.Sensitivity).Select(coordinates.Sensitivity.AtLogit);
        DrawSeries specificity = Output(_layout.FalsePositive).Select(logit => coordinates.Specificity.AtLogit(-logit));
        if (coordinates.IsMirrored)
        {
            Array.ForEach(effects, effect => effect.Add(effect, 0, ownWeight: -1));
            (sensitivity, specificity) = (specificity, sensitivity);
        }

        DrawSeries[] quantities =
        [
            .. effects,
            .. problem.RandomTerms.Select(term =>
                Output(_layout.LogDeviations + coordinates.NumberOf(term)).Select(Math.Exp)
            ),
            .. Enumerable
                .Range(_layout.Mixings, _layout.MixedTerms)
                .Select(output => Output(output).Select(SpecialFunctions.Logistic)),
            sensitivity,
            specificity,
        ];
        RestoreMeans(quantities);
        return new(new string[quantities.Length], chains.Chains, quantities);
    }

    private static DrawSeries[] SampledOf(Term term, DrawSeries[] quantities) =>
        quantities[term.First..(term.First + term.Sampled)];

    private static DrawSeries SumOf(Term term, DrawSeries[] quantities, double weight)
    {
        var sum = new DrawSeries(quantities[0].Length, isCompact: false);
        Array.ForEach(SampledOf(term, quantities), effect => sum.Add(effect, weight));
        return sum;
    }

    /// <summary>
    /// The data know only the sum of the intercept and the groups' means, so how it is shared out follows from the priors: draw
    /// each part afresh, and share what is missing from the sum by their variances. Unsampled groups are drawn too.
    /// </summary>
    private void RestoreMeans(DrawSeries[] quantities)
    {
        RandomTerm[] terms = [.. problem.RandomTerms.OfType<GroupsTerm>()];
        DrawSeries[] deviations = Array.ConvertAll(terms, term => quantities[problem.DeviationOf(term)]);
        DrawSeries[] means = Array.ConvertAll(terms, term => SumOf(term, quantities, 1.0 / term.Sampled));
        DrawSeries whole = new(quantities[0].ToArray());
        Array.ForEach(means, mean => whole.Add(mean, 1));
        Array.ForEach(problem.SlopeTerms, term => whole.Add(SumOf(term, quantities, term.Middle), 1));

        // Each mean becomes the shift that it needs.
        double[] variances = [.. terms.Select(_ => 0.0), Math.Pow(problem.Options.InterceptScale, 2)];
        double[] parts = new double[variances.Length];
        for (int draw = 0; draw < whole.Length; draw++)
        {
            for (int part = 0; part < parts.Length; part++)
            {
                variances[part] =
                    part < terms.Length
                        ? deviations[part][draw] * deviations[part][draw] / terms[part].Sampled
                        : variances[part];
                parts[part] = Math.Sqrt(variances[part]) * _random.Normal();
            }

            double missing = (whole[draw] - parts.Sum()) / variances.Sum();
            for (int term = 0; term < terms.Length; term++)
            {
                means[term][draw] = parts[term] + (missing * variances[term]) - means[term][draw];
            }
        }

        foreach ((RandomTerm term, DrawSeries shift, DrawSeries deviation) in terms.Zip(means, deviations))
        {
            quantities[0].Add(shift, -1);
            Array.ForEach(SampledOf(term, quantities), effect => effect.Add(shift, 1));
            Array.ForEach(quantities[(term.First + term.Sampled)..(term.First + term.Labels.Length)], unsampled =>
                Draw(unsampled, deviation)
            );
        }
    }

    private void Draw(DrawSeries effect, DrawSeries deviation)
    {
        for (int draw = 0; draw < effect.Length; draw++)
        {
            effect[draw] = deviation[draw] * _random.Normal();
        }
    }
}
