namespace GpuPrev.Tables.Writing;

/// <summary>
/// Chains in the draws_df layout of R's posterior package: one row per draw, one column per quantity.
/// </summary>
internal static class DrawsFile
{
    /// <summary>All the draws are held until the end, at eight bytes each.</summary>
    private const long MostValues = 250_000_000;

    public static void CheckSize(long values)
    {
        if (values > MostValues)
        {
            throw new UsageException(
                $"{Setting("draws")} holds at most {MostValues / 1_000_000} million values; give it fewer rows, or lower {Setting("ess")}"
            );
        }
    }

    /// <param name="path">The file.</param>
    /// <param name="fits">
    /// Each fit's draws, and what its names end in, such as "[3]". Longer fits are thinned evenly to the shortest.
    /// </param>
    /// <param name="terminal">For messages.</param>
    public static void Write(string path, IReadOnlyList<(string Suffix, Draws Draws)> fits, Terminal terminal)
    {
        int chains = fits.Select(fit => fit.Draws.Chains).DefaultIfEmpty().Min();
        int steps = fits.Select(fit => fit.Draws.Steps).DefaultIfEmpty().Min();
        static string Join(string name, string suffix) => name.EndsWith(']') ? name : name + suffix;
        IEnumerable<string> names = fits.SelectMany(fit => fit.Draws.Names, (fit, name) => Join(name, fit.Suffix));
        Column[] columns =
        [
            .. Column.List(".chain .iteration .draw"),
            .. names.Select(name => new Column(name, ColumnKind.Number)),
        ];
        int rowsPerBlock = (TableOutput.CellsPerBlock / columns.Length) + 1;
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
                int thinnedStep = (int)((long)step * draws.Steps / steps);
                for (int quantity = 0; quantity < draws.Names.Count; quantity++)
                {
                    block.Number(draws[quantity][(chain * draws.Steps) + thinnedStep]);
                }
            }

            block.EndRow();
            if (draw % rowsPerBlock == 0)
            {
                output.Write(block);
            }
        }

        output.Write(block);
        output.Commit();
    }
}
