using GpuPrev.Estimation;
using GpuPrev.Studies;

namespace GpuPrev.Backends;

/// <summary>Seeded inputs for checks and benchmarks.</summary>
internal static class Workloads
{
    /// <summary>One data set from each of many parameter sets of Flor's Table 1.</summary>
    public static Survey[] Flor(int count, long seed)
    {
        StudyDesign design = Study.Preset("flor-2020").Design with { Draws = 2L * count, Replicates = 1 };
        var dataSets = Enumerable
            .Range(0, (int)design.Parts)
            .SelectMany(part => StudyRunner.Generate(design, part, seed));
        var usable = dataSets
            .Select(data => data.ToSurvey())
            .Where(survey => Screening.BeatsChance(survey.Sensitivity.Value, survey.Specificity.Value));
        return [.. usable.Take(count)];
    }

    /// <summary>
    /// Every count for n from 50 to 2000, in a shuffled order, so that no pair repeats in the first two million.
    /// </summary>
    public static Survey[] Counts(int count, long seed)
    {
        Proportion sensitivity = 0.9;
        Proportion specificity = 0.98;
        var random = new KeyedRandom(seed, (int)StreamUse.CountsWorkload);
        (short Positive, short Tested)[] all =
        [
            .. Enumerable
                .Range(50, 1951)
                .SelectMany(tested =>
                    Enumerable.Range(0, tested + 1).Select(positive => ((short)positive, (short)tested))
                ),
        ];
        var surveys = new Survey[count];
        for (int row = 0; row < count; row++)
        {
            int place = row % all.Length;
            int other = place + (int)(random.Uniform() * (all.Length - place));
            (all[place], all[other]) = (all[other], all[place]);
            surveys[row] = new(all[place].Positive, all[place].Tested, sensitivity, specificity);
        }

        return surveys;
    }

    /// <summary>Groups of 100 to 380 tested, with mu 0.2 and psi 25, and the priors to fit them with.</summary>
    public static (Group[] Groups, HierarchyOptions Model) Hierarchy(int count, long seed)
    {
        var random = new KeyedRandom(seed, (int)StreamUse.HierarchyWorkload);
        Group Draw()
        {
            long tested = 100 + (long)(281 * random.Uniform());
            double apparent = Rates.Apparent(Priors.BetaFit.Quantile(5, 20, random.Uniform()), 86.0 / 102, 195.0 / 202);
            return new(Intervals.CountDistribution.Binomial(tested, apparent).Quantile(random.Uniform()), tested);
        }

        return (
            [.. Enumerable.Range(0, count).Select(_ => Draw())],
            new()
            {
                Sensitivity = Proportion.Beta(86, 16),
                Specificity = Proportion.Beta(195, 7),
                Psi = new(4, 0.2),
            }
        );
    }
}
