using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Regression;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Regression;

/// <summary>
/// Keeps one term's coordinates near standard normal, by telling its kernel code what the data say of its effects.
/// </summary>
internal sealed class TermTuner(PackedRegression packed, Nesting nesting, Block block, int term)
{
    private const double LeastInformation = 1e-12;

    /// <summary>The precision of a mixing's logit under its prior is 1 / π². Its curvature at the centre is 1 / 4.</summary>
    private const double MixingPriorPrecision = 0.15;

    private readonly RegressionLayout _layout = packed.Layout;
    private readonly FieldProbe? _field = block.Graph is null ? null : new(packed, block, term);

    private int LogDeviation => _layout.LogDeviations + term;

    /// <summary>
    /// Notes each effect's information, clears its means, and adds its prior to a curvature. A field's part of that is then
    /// in its coordinates.
    /// </summary>
    public void AddPrior(Curvature curvature, double[] typical, in TestCoordinates<DoubleLane> test)
    {
        double predictiveValue = test.PredictiveValue.Number;
        foreach (int effect in block.Effects)
        {
            packed.OfCoefficient(effect, Information) = Math.Max(
                curvature.OnDiagonal(effect) / (predictiveValue * predictiveValue),
                LeastInformation
            );
            packed.OfCoefficient(effect, ScaledMean) =
                packed.OfCoefficient(effect, MeanOffset) =
                packed.OfCoefficient(effect, OffsetPerSensitivity) =
                    0;
            curvature.AddToDiagonal(effect, _field is null ? PriorPrecisionOf(effect, typical) : 0);
        }

        packed.OfTerm(term, TotalInformation) = block.Effects.Sum(effect => packed.OfCoefficient(effect, Information));
        if (_field is not null)
        {
            _field.SetParents(null);
            _field.Place(typical[LogDeviation], typical[block.Mixing], test);
            curvature.Standardise(block.First, block.Count, _field.Transposed);
            curvature.Condition(block.First, block.Count, [.. block.Parents.SelectMany(parent => parent.Effects)]);
        }

        foreach ((int place, Block parent) in block.Parents.Index())
        {
            foreach (Block other in block.Parents.Take(place).Where(other => !other.IsNestedWith(parent)))
            {
                curvature.SeparateMeans(parent.Effects, other.Effects);
            }
        }
    }

    /// <summary>Turns moves in that curvature's coordinates into moves of the effects. It follows the term's parents'.</summary>
    public void ToEffects(double[] moves, LocalNesting groups)
    {
        _field?.SetParents(moves);
        _field?.OutputsAt(moves.AsSpan(block.First, block.Count)).CopyTo(moves, block.First);
        groups.ToEffects(block, moves);
    }

    /// <summary>Sets the size of a coordinate's unit in that curvature, for each coefficient that is no field's.</summary>
    public void SetUnits(Curvature curvature, double[] units)
    {
        foreach (int coefficient in _field is null ? block.Effects : [])
        {
            units[coefficient] = 1 / Math.Sqrt(curvature.OnDiagonal(coefficient));
        }
    }

    /// <summary>
    /// Adds the curvature of its log sd and its mixing. It follows <see cref="AddPrior"/>. <returns>What that adds for the
    /// log of the predictive value.</returns>
    /// </summary>
    public double AddDeviation(Curvature curvature, double[] typical, in TestCoordinates<DoubleLane> test)
    {
        double predictiveValue = test.PredictiveValue.Number;
        double Informed(int effect) =>
            1
            / (
                1
                + (
                    PriorPrecisionOf(effect, typical)
                    / (packed.OfCoefficient(effect, Information) * predictiveValue * predictiveValue)
                )
            );

        (double ofData, double shared, double ofMixing) = _field?.Information(
            typical[LogDeviation],
            typical[block.Mixing],
            test
        ) ?? (2 * block.Effects.Sum(effect => Math.Pow(Informed(effect), 2)), 0, 0);
        if (block.Mixing > 0)
        {
            curvature.AddToDiagonal(block.Mixing, ofMixing + MixingPriorPrecision);
            curvature.AddShared(block.Mixing, LogDeviation, shared);
        }

        // The data know only the sd times the predictive value, and the prior only the sd. The coordinate lies between them.
        double ofPrior = 1 + (2 * Math.Exp(2 * typical[LogDeviation]) * packed.OfTerm(term, PriorPrecision));
        packed.OfTerm(term, PredictiveExponent) = ofData / (ofData + ofPrior);
        curvature.AddToDiagonal(LogDeviation, ofData + ofPrior);
        return ofData * ofPrior / (ofData + ofPrior);
    }

    /// <summary>Sets what the data say of each effect's place. It comes before the term's parents', whose scores it may change.</summary>
    public void SetMeans(double[] scores, double[] point, Compensation ofEffects, in TestCoordinates<DoubleLane> test)
    {
        double[] typical = WithParents(point);
        var compensation = new Compensation(WithParents(ofEffects.Offsets), WithParents(ofEffects.BySensitivity));
        double predictiveValue = test.PredictiveValue.Number;
        double meanOffset = AuxiliaryMean(compensation.Offsets);
        double meanBySensitivity = AuxiliaryMean(compensation.BySensitivity);
        double mean = AuxiliaryMean(typical) - meanOffset;
        foreach (int effect in block.Effects)
        {
            double scaledInformation = packed.OfCoefficient(effect, Information);
            double information = scaledInformation * predictiveValue * predictiveValue;

            // One step of Newton's method, held to the few standard errors for which it can be trusted.
            double mostScore = 3 * Math.Sqrt(information);
            double score = Math.Clamp(scores[effect], -mostScore, mostScore);
            packed.OfCoefficient(effect, ScaledMean) =
                ((information * (typical[effect] - compensation.Offsets[effect] - mean)) + score) / predictiveValue;

            double bySensitivity = compensation.BySensitivity[effect] - meanBySensitivity;
            double offset = compensation.Offsets[effect] - meanOffset - (bySensitivity * test.Sensitivity.Value.Number);
            packed.OfCoefficient(effect, MeanOffset) = scaledInformation * offset;
            packed.OfCoefficient(effect, OffsetPerSensitivity) = scaledInformation * bySensitivity;
        }

        if (_field is not null && block.Parents.Count > 0)
        {
            // The parents' scores are to be those with the field at its centre.
            _field.SetParents(point);
            _field.Place(point[LogDeviation], point[block.Mixing], test);
            double[] centres = _field.OutputsAt(new double[block.Count]);
            foreach (int effect in block.Effects)
            {
                double distance = point[effect] - mean - meanOffset - centres[effect - block.First];
                foreach (int parent in nesting.ParentsOf(block, effect))
                {
                    scores[parent] +=
                        packed.OfCoefficient(effect, Information) * predictiveValue * predictiveValue * distance;
                }
            }
        }
    }

    /// <summary>The inverse of what the kernel does, but that an auxiliary mean begins at its centre. It follows the term's parents'.</summary>
    /// <param name="position">Gets the term's coordinates.</param>
    /// <param name="draw">Where the chain is to be.</param>
    /// <param name="start">Gets the effects that the kernel will find there.</param>
    /// <param name="test">The draw's.</param>
    public void SetPosition(double[] position, double[] draw, double[] start, in TestCoordinates<DoubleLane> test)
    {
        double predictiveValue = test.PredictiveValue.Number;
        if (block.Term is not null)
        {
            position[LogDeviation] += packed.OfTerm(term, PredictiveExponent) * Math.Log(predictiveValue);
        }

        if (_field is not null)
        {
            _field.SetParents(start);
            _field.Place(draw[LogDeviation], draw[block.Mixing], test);
            double[] coordinates = FieldCoordinates(_field, start, predictiveValue);
            coordinates.CopyTo(position, block.First);
            _field.OutputsAt(coordinates).CopyTo(start, block.First);
            return;
        }

        if (block.Kind == TermKind.Groups)
        {
            // Each keeps its sum with its parents.
            double[] sums = WithParents(draw);
            Array.ForEach(block.Effects, group => start[group] = sums[group] - nesting.OfParents(block, group, start));
            CentreGroups(start, predictiveValue);
        }

        foreach (int effect in block.Effects)
        {
            double information = packed.OfCoefficient(effect, Information);
            double variance = 1 / (PriorPrecisionOf(effect, draw) + (information * predictiveValue * predictiveValue));
            double offset =
                packed.OfCoefficient(effect, MeanOffset)
                + (packed.OfCoefficient(effect, OffsetPerSensitivity) * test.Sensitivity.Value.Number)
                - (information * nesting.OfParents(block, effect, start));
            double centre =
                variance * predictiveValue * (packed.OfCoefficient(effect, ScaledMean) + (offset * predictiveValue));
            position[effect] = (start[effect] - centre) / Math.Sqrt(variance);
        }
    }

    /// <summary>Their mean goes between where the data and the prior would have it.</summary>
    private void CentreGroups(double[] start, double predictiveValue)
    {
        double ofData = predictiveValue * predictiveValue * packed.OfTerm(term, TotalInformation);
        double ofPrior = block.Count * PriorPrecisionOf(block.First, start);
        double shift = double.Lerp(
            block.Effects.Average(group => start[group]),
            AuxiliaryMean(WithParents(start)),
            ofData / (ofData + ofPrior)
        );
        Array.ForEach(block.Effects, group => start[group] -= shift);
    }

    private double[] WithParents(double[] outputs)
    {
        double[] sums = block.Parents.Count == 0 ? outputs : [.. outputs];
        Array.ForEach(block.Effects, effect => sums[effect] += nesting.OfParents(block, effect, outputs));
        return sums;
    }

    private double[] FieldCoordinates(FieldProbe field, double[] start, double predictiveValue)
    {
        double level = start[_layout.Levels + term];
        if (double.IsNaN(level))
        {
            return new double[block.Count];
        }

        // The level goes between where the data and the ridge would have it.
        double smoothShare = block.Mixing > 0 ? MathNet.Numerics.SpecialFunctions.Logistic(start[block.Mixing]) : 1;
        double smoothDeviation = Math.Exp(start[LogDeviation]) * Math.Sqrt(smoothShare);
        double ofData = Math.Pow(predictiveValue * smoothDeviation, 2) * packed.OfTerm(term, TotalInformation);
        double shift = double.Lerp(
            level,
            AuxiliaryMean(WithParents(start)),
            ofData / (ofData + block.Graph!.MainPrecision)
        );

        double[] outputs = start[block.First..(block.First + block.Count)];
        Array.ForEach(block.Effects, effect => outputs[effect - block.First] -= shift);
        for (int node = 0; block.Mixing > 0 && node < block.Graph.MainNodes; node++)
        {
            outputs[node] -= shift / smoothDeviation;
        }

        return field.CoordinatesOf(outputs, level - shift);
    }

    private double PriorPrecisionOf(int effect, double[] draw)
    {
        double deviation =
            (block.Term is null ? 1 : Math.Exp(draw[LogDeviation])) * packed.OfCoefficient(effect, RelativeDeviation);
        return 1 / (deviation * deviation);
    }

    private double AuxiliaryMean(double[] draw) =>
        block.HasFreeMean
            ? block.Effects.Sum(effect => draw[effect] * packed.OfCoefficient(effect, Information))
                / packed.OfTerm(term, TotalInformation)
            : 0;
}
