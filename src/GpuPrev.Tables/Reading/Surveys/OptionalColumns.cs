namespace GpuPrev.Tables.Reading;

/// <summary>The columns that give a row settings of its own. One that the table lacks is -1.</summary>
internal sealed record OptionalColumns(int Level, int Prior, int Infected, int Population, int PoolSize, int Pools)
{
    public static readonly string[] Roles = [Role.Level, Role.Prior, Role.Infected, Role.Population, Role.PoolSize];

    /// <summary>Null if the table has none of them.</summary>
    public static OptionalColumns? Of(TableReader table)
    {
        if (!Roles.Append(Role.Pools).Any(table.Roles.ContainsKey))
        {
            return null;
        }

        return new(
            table.ColumnOf(Role.Level),
            table.ColumnOf(Role.Prior),
            table.ColumnOf(Role.Infected),
            table.ColumnOf(Role.Population),
            table.ColumnOf(Role.PoolSize),
            table.ColumnOf(Role.Pools)
        );
    }

    /// <summary>
    /// A blank level, prior or share infected means the job's value. A blank population is an infinite one.
    /// </summary>
    public Survey Complete(Survey survey, CellReader cells, RowChunk rows, int row, ref RowProblem? problem)
    {
        bool IsFilled(int column) => column >= 0 && !Cells.Bare(rows[row, column]).IsEmpty;
        Proportion? level = IsFilled(Level) ? cells.Proportion(rows, row, Level, isAccuracy: true, ref problem) : null;
        if (Pools >= 0)
        {
            survey = survey.WithPools(PoolSizes.Parse(rows[row, Pools]));
        }

        return survey with
        {
            Level = level is { IsExact: false } ? double.NaN : level?.Value,
            Prior = IsFilled(Prior) ? cells.Proportion(rows, row, Prior, isAccuracy: false, ref problem) : null,
            Infected = IsFilled(Infected)
                ? cells.Proportion(rows, row, Infected, isAccuracy: false, ref problem)
                : null,
            Population = IsFilled(Population) ? cells.Count(rows, row, Population, ref problem) : survey.Population,
            PoolSize =
                PoolSize >= 0
                    ? (int)Math.Clamp(cells.Count(rows, row, PoolSize, ref problem), 0, int.MaxValue)
                    : survey.PoolSize,
        };
    }
}
