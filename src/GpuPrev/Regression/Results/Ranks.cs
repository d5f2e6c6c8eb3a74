using GpuPrev.Backends;

namespace GpuPrev.Regression;

/// <summary>Ranks a problem's rows, draw by draw. Rows of several times are ranked within each time.</summary>
internal sealed class Ranks(RegressionProblem problem, Draws draws)
{
    private const int MostDraws = 1000;
    private const int FewestDraws = 200;
    private const int MostValues = 4_000_000;

    private readonly int[] _chosen = draws.Spread(Math.Min(MostValues / problem.Rows.Length, MostDraws));

    /// <summary>Some draws of each row, and then its ranks at those.</summary>
    private readonly List<float[]> _rows = [];

    private bool IsWanted => problem.Rows.Length is > 1 and <= MostValues / FewestDraws;

    /// <summary>Takes the next row's draws.</summary>
    public void Add(double[] prevalences)
    {
        if (IsWanted)
        {
            _rows.Add(Array.ConvertAll(_chosen, draw => (float)prevalences[draw]));
        }
    }

    /// <summary>It follows the last row, once.</summary>
    public Rank?[] Finish(Executor host)
    {
        if (!IsWanted)
        {
            return new Rank?[problem.Rows.Length];
        }

        IReadOnlyList<string> by = problem.Options.By;
        int time = by.Count > 1 ? by.ToList().FindIndex(problem.Data.Timelines.ContainsKey) : -1;
        foreach (
            IGrouping<string, float[]> fellows in _rows
                .Index()
                .GroupBy(row => time < 0 ? "" : problem.Rows[row.Index].Labels[time], row => row.Item)
        )
        {
            float[][] rows = [.. fellows];
            host.ForEach(host.Threads, part =>
                ReplaceByRanks(rows, part * _chosen.Length / host.Threads, (part + 1) * _chosen.Length / host.Threads)
            );
        }

        var ranks = new Rank?[_rows.Count];
        host.ForEach(ranks.Length, row => ranks[row] = Summarise(_rows[row]));
        return ranks;
    }

    private static void ReplaceByRanks(float[][] rows, int firstDraw, int endDraw)
    {
        long[] sorted = new long[rows.Length];
        for (int draw = firstDraw; draw < endDraw; draw++)
        {
            // The bits of numbers that are not negative sort as they do.
            for (int row = 0; row < rows.Length; row++)
            {
                sorted[row] = ((long)BitConverter.SingleToInt32Bits(rows[row][draw]) << 32) + row;
            }

            Array.Sort(sorted);
            for (int place = 0; place < rows.Length; place++)
            {
                rows[(int)sorted[place]][draw] = rows.Length - place;
            }
        }
    }

    private Rank? Summarise(float[] ranks)
    {
        int[] sorted = Array.ConvertAll(ranks, rank => (int)rank);
        Array.Sort(sorted);
        int tail = (int)((1 - problem.Options.Level) / 2 * sorted.Length);
        return new(sorted[sorted.Length / 2], sorted[tail], sorted[^(tail + 1)]);
    }
}
