namespace GpuPrev.Tables.Reading;

/// <summary>
/// Says at once everything that a header leaves open, and shows the columns that could settle it. Values that merely
/// fit a role are no ground for a command, so one is suggested only where a heading says what its column holds.
/// </summary>
/// <param name="choice">The header's columns.</param>
/// <param name="ties">The roles that several columns fit as well.</param>
internal sealed class ColumnComplaint(ColumnChoice choice, Dictionary<string, int[]> ties)
{
    private const int MostShown = 30;

    private readonly string[] _lacking = [.. choice.Lacking];

    private Headings Headings => choice.Headings;

    public UsageException ToException()
    {
        List<string> faults =
        [
            .. ties.Select(tie => $"the columns {Headings.List(tie.Value)} could each be '{tie.Key}'"),
        ];
        if (_lacking.Length > 0)
        {
            string roles = string.Join(" or ", _lacking.Select(role => $"'{role}'"));
            faults.Add($"no column holds {roles}; the columns are {Headings.List()}");
        }

        IEnumerable<Mention> choices = ties.Keys.Concat(_lacking).Select(role => Setting("column", $"{role}=NAME"));
        Message[] sentences =
        [
            $"line {Headings.Line}: {string.Join("; and ", faults)}",
            $"Choose with {Message.Join(" ", choices)}",
            .. Advice(),
        ];
        Message message = Message.Join(". ", sentences);
        return ColumnOfPercentages() is { } percentages
            ? new(message) { Remedy = [Headings.Choosing(Role.Percent, percentages)] }
            : new(message + Candidates());
    }

    private IEnumerable<Message> Advice()
    {
        if (_lacking.Length > 0 && Pivot.Suggest(choice) is { } pivot)
        {
            yield return $"If it is a long table, with a row for each figure, first give {pivot}";
        }

        if (Headings.Names.Length == 1)
        {
            yield return $"If the line has several columns, give {Setting("separator")}";
        }
        else if (_lacking.Contains(Role.Positive))
        {
            yield return $"A percentage of the tested is {Setting("column", "percent=NAME")}, and a sum is {Setting("column", "positive=A+B")}";
        }

        if (_lacking.Contains(Role.Tested))
        {
            yield return $"For one row per person, give {Setting("column", "result=NAME")} instead, or for readings {Setting("cutoff", "NAME>=VALUE")}";
        }

        bool IsUnknown(string accuracy) =>
            choice.Request.Detected.Contains(Role.CorrectOf(accuracy)) && !Role.AllFor(accuracy).Any(choice.Has);
        if (Array.FindAll([Role.Sensitivity, Role.Specificity], IsUnknown) is [_, ..] unknown)
        {
            yield return $"The {TestSource.Complaint(unknown)}";
        }
    }

    /// <summary>The tied columns, and for a role that has none, those that hold figures or results.</summary>
    private string Candidates()
    {
        bool MayServe(int column) => choice.Values[column].HoldsFigures || choice.Values[column].MayHoldResults;
        int[] columns =
        [
            .. ties
                .Values.SelectMany(tied => tied)
                .Union(_lacking.Length > 0 ? choice.Free.Where(MayServe) : [])
                .Order(),
        ];
        IEnumerable<string> lines = columns
            .Take(MostShown)
            .Select(column => $"\n  {Headings.List([column])}: {choice.Values[column].FirstValues}");
        string more = columns.Length > MostShown ? $"\n  and {columns.Length - MostShown} more" : "";
        return columns.Length == 0 ? "" : $". Which is meant? These begin:{string.Concat(lines)}{more}";
    }

    /// <summary>
    /// The one column whose heading says that it is the percentage positive, if only the positives lack one.
    /// </summary>
    private int? ColumnOfPercentages()
    {
        bool IsPercentPositive(int column) =>
            choice.Values[column].HoldsFigures && ColumnNames.SaysPercentPositive(Headings.Names[column]);
        bool isOnlyLack = _lacking is [Role.Positive] && ties.Count == 0 && choice.Has(Role.Tested);
        return isOnlyLack && choice.Free.Where(IsPercentPositive).ToArray() is [var only] ? only : null;
    }
}
