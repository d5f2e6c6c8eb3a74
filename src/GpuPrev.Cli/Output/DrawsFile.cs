using GpuPrev.Posterior;

namespace GpuPrev.Cli.Output;

/// <summary>Chains in the draws_df layout of R's posterior package: one row per draw, one column per quantity.</summary>
internal static class DrawsFile
{
    /// <summary>All the draws are held until the end, at eight bytes each.</summary>
    private const long MostValues = 250_000_000;

    public static void CheckSize(long values)
    {
        if (values > MostValues)
        {
            throw new UsageException($"--draws holds at most {MostValues / 1_000_000} million values; give it fewer rows, or lower --ess");
        }
    }

    /// <param name="path">The file.</param>
    /// <param name="fits">Each fit's draws, and what its names end in, such as "[3]". Longer fits are thinned evenly to the shortest.</param>
    /// <param name="terminal">For messages.</param>
    public static void Write(string path, IReadOnlyList<(string Suffix, Draws Draws)> fits, Terminal terminal)
    {
        int chains = fits.Select(fit => fit.Draws.Chains).DefaultIfEmpty().Min(), steps = fits.Select(fit => fit.Draws.Steps).DefaultIfEmpty().Min();
        static string Join(string name, string suffix) => name.EndsWith(']') ? name : name + suffix;
        Column[] columns = [.. Column.List(".chain .iteration .draw"), .. fits.SelectMany(fit => fit.Draws.Names.Select(name => new Column(Join(name, fit.Suffix), ColumnKind.Number)))];
        using var output = new TableOutput(path, columns, terminal);
        RowBlock block = output.NewBlock();
        for (int draw = 0; draw < chains * steps; draw++)
        {
            (int chain, int step) = Math.DivRem(draw, steps);
            block.Number(chain + 1);
            block.Number(step + 1);
            block.Number(draw + 1);
            foreach ((_, Draws draws) in fits)
            {
                for (int quantity = 0; quantity < draws.Names.Count; quantity++)
                {
                    block.Number(draws.Chain(quantity, chain)[(int)((long)step * draws.Steps / steps)]);
                }
            }

            block.EndRow();
            if (draw % ((50_000 / columns.Length) + 1) == 0)
            {
                output.Write(block);
            }
        }

        output.Write(block);
        output.Commit();
    }
}
