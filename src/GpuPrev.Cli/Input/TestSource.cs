using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Input;

/// <summary>Where the sensitivity or the specificity comes from: a flag, a column, or two columns of validation counts.</summary>
internal sealed record TestSource(Proportion? Stated, int Column, int TotalColumn)
{
    public bool IsUncertain => Stated is { IsExact: false } || TotalColumn >= 0;

    public static TestSource For(string role, string fullName, Call call, TableReader table, Proportion? known)
    {
        int Role(string name) => table.Roles.GetValueOrDefault(name, -1);
        (int single, int correct, int total) = (Role(role), Role("x_" + role), Role("n_" + role));
        bool IsChosen(string name) => Array.Exists(call.Texts("--column"), choice => ColumnNames.Key(choice.Split('=')[0]) == ColumnNames.Key(name));
        if (single >= 0 && correct >= 0 && total >= 0 && IsChosen(role) == IsChosen("x_" + role))
        {
            throw new UsageException(
                $"line {table.HeaderLine}: both '{table.Header[single]}' and '{table.Header[correct]}' with '{table.Header[total]}' give the {fullName}; "
                + $"choose with --column {role}={table.Header[single]} or --column x_{role}={table.Header[correct]}");
        }

        return (known ?? call.Accuracy("--" + role)) is { } stated ? new(stated, -1, -1)
            : correct >= 0 && total >= 0 && !IsChosen(role) ? new(null, correct, total)
            : single >= 0 ? new(null, single, -1)
            : throw new UsageException($"the test's {fullName} is needed: give --{role}, or a column '{role}', or columns 'x_{role}' and 'n_{role}'. For a perfect test, say --{role} 1");
    }

    public Proportion? Read(CellReader cells, RowChunk rows, int row, ref RowProblem? problem)
    {
        if (TotalColumn < 0)
        {
            return Stated ?? cells.Proportion(rows, row, Column, isAccuracy: true, ref problem);
        }

        RowProblem? own = null;
        long correct = cells.Count(rows, row, Column, ref own), total = cells.Count(rows, row, TotalColumn, ref own);
        try
        {
            return own is null ? Proportion.FromCounts(correct, total) : null;
        }
        catch (ArgumentException error)
        {
            cells.Spoil(ref own, Column, error.Message);
            return null;
        }
        finally
        {
            problem = problem?.Status == Status.Invalid ? problem : own ?? problem;
        }
    }
}
