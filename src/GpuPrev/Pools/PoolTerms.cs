using GpuPrev.Kernels.Pools;

namespace GpuPrev.Pools;

/// <summary>Writes a survey's likelihood as <see cref="PoolTerm"/>s. Individuals are pools of one.</summary>
internal static class PoolTerms
{
    /// <summary>Each size with its positive and negative pools. Weighted counts need not be whole.</summary>
    public static IEnumerable<(int Size, double Positive, double Negative)> SizesOf(Survey survey) =>
        survey.Pools?.Sizes.Select(each => (each.Size, (double)each.Positive, (double)(each.Tested - each.Positive)))
        ?? [(survey.PoolSize ?? 1, survey.PositiveCount, survey.TestedCount - survey.PositiveCount)];

    public static int Count(in Survey survey) =>
        SizesOf(survey).Sum(each => (each.Positive > 0 ? 1 : 0) + (each.Negative > 0 ? 1 : 0));

    /// <param name="survey">The survey.</param>
    /// <param name="terms">Where they go.</param>
    /// <param name="stride">How far apart the fields lie.</param>
    public static void Write(in Survey survey, Span<double> terms, int stride)
    {
        int place = 0;
        foreach ((int size, double positive, double negative) in SizesOf(survey))
        {
            foreach (double count in (ReadOnlySpan<double>)[positive, -negative])
            {
                if (count != 0)
                {
                    terms[(place + PoolTerm.Size) * stride] = size;
                    terms[(place + PoolTerm.Count) * stride] = count;
                    place += PoolTerm.Length;
                }
            }
        }
    }
}
