namespace GpuPrev.Inference;

internal static class Means
{
    /// <summary>Element by element.</summary>
    public static double[] Of(IReadOnlyList<double[]> draws)
    {
        double[] means = new double[draws[0].Length];
        foreach (double[] draw in draws)
        {
            for (int place = 0; place < means.Length; place++)
            {
                means[place] += draw[place];
            }
        }

        return Array.ConvertAll(means, sum => sum / draws.Count);
    }
}
