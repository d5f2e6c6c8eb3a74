namespace GpuPrev.Tables.Reading;

/// <summary>
/// Where the sensitivity or the specificity comes from: the job, a column, or two columns of validation counts.
/// </summary>
internal sealed class TestSource
{
    private int _valueColumn = -1;
    private int _correctColumn = -1;
    private int _sizeColumn = -1;

    /// <summary>The value for every row, if the job states one.</summary>
    public Proportion? Stated { get; private init; }

    public bool IsUncertain => Stated is { IsExact: false } || _sizeColumn >= 0;

    /// <exception cref="UsageException">Either is given nowhere, or in two places.</exception>
    public static (TestSource Sensitivity, TestSource Specificity) Both(SurveyJob job, TableReader table)
    {
        TestSource? sensitivity = For(Role.Sensitivity, job.Sensitivity, job.Input, table);
        TestSource? specificity = For(Role.Specificity, job.Specificity, job.Input, table);
        if (sensitivity is not null && specificity is not null)
        {
            return (sensitivity, specificity);
        }

        string?[] unknown =
        [
            sensitivity is null ? Role.Sensitivity : null,
            specificity is null ? Role.Specificity : null,
        ];
        throw new UsageException($"the {Complaint([.. unknown.OfType<string>()])}");
    }

    /// <summary>Says, after "the", that these roles have no source.</summary>
    public static Message Complaint(string[] roles)
    {
        string names = string.Join(" and ", roles.Select(FullName));
        string verb = roles.Length == 1 ? "is" : "are";
        Message settings = Message.Join(" and ", roles.Select(Role.SettingOf));
        Message perfect = Message.Join(" ", roles.Select(role => Setting(role, "1")));
        return $"test's {names} {verb} needed: give {settings}, or columns such as '{roles[0]}', "
            + $"or 'x_{roles[0]}' with 'n_{roles[0]}'. For a perfect test, say {perfect}";
    }

    private static string FullName(string role) => role == Role.Sensitivity ? "sensitivity" : "specificity";

    private static TestSource? For(string role, Proportion? stated, TableInput input, TableReader table)
    {
        int value = table.ColumnOf(role);
        int correct = table.ColumnOf(Role.CorrectOf(role));
        int size = table.ColumnOf(Role.StudySizeOf(role));
        bool hasStudy = correct >= 0 && size >= 0;
        bool choosesValue = input.ChoosesColumnFor(role);
        if (value >= 0 && hasStudy && choosesValue == input.ChoosesColumnFor(Role.CorrectOf(role)))
        {
            string[] header = table.Header;
            throw new UsageException(
                $"line {table.HeaderLine}: both '{header[value]}' and '{header[correct]}' with "
                    + $"'{header[size]}' give the {FullName(role)}; "
                    + $"choose with {Setting("column", $"{role}={header[value]}")} or {Setting("column", $"x_{role}={header[correct]}")}"
            );
        }

        if (stated is not null)
        {
            return new() { Stated = stated };
        }

        if (hasStudy && !choosesValue)
        {
            return new() { _correctColumn = correct, _sizeColumn = size };
        }

        return value >= 0 ? new() { _valueColumn = value } : null;
    }

    /// <summary>A row's own value, where none is <see cref="Stated"/>.</summary>
    public Proportion? Read(CellReader cells, RowChunk rows, int row, ref RowProblem? problem)
    {
        if (_sizeColumn < 0)
        {
            return cells.Proportion(rows, row, _valueColumn, isAccuracy: true, ref problem);
        }

        Proportion? study = ReadStudy(cells, rows, row, out RowProblem? own);
        problem = problem?.Status == Status.Invalid ? problem : own ?? problem;
        return study;
    }

    private Proportion? ReadStudy(CellReader cells, RowChunk rows, int row, out RowProblem? problem)
    {
        problem = null;
        long correct = cells.Count(rows, row, _correctColumn, ref problem);
        long size = cells.Count(rows, row, _sizeColumn, ref problem);
        try
        {
            return problem is null ? Proportion.FromCounts(correct, size) : null;
        }
        catch (ArgumentException error)
        {
            cells.Spoil(ref problem, _correctColumn, error.Message);
            return null;
        }
    }
}
