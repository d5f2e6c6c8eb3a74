namespace GpuPrev.Tables.Reading;

/// <summary>Says at once everything that a header leaves open, and which flags the values suggest.</summary>
/// <param name="choice">The header's columns.</param>
/// <param name="ties">The roles that several columns fit as well.</param>
internal sealed class ColumnComplaint(ColumnChoice choice, Dictionary<string, int[]> ties)
{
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

        IEnumerable<string> flags = ties.Keys.Concat(_lacking).Select(role => $"--column {role}=NAME");
        string[] sentences =
        [
            $"line {Headings.Line}: {string.Join("; and ", faults)}",
            $"Choose with {string.Join(' ', flags)}",
            .. Advice(),
        ];
        return new(string.Join(". ", sentences))
        {
            Remedy = [.. Suggestions().Select(each => $"--column={each.Role}={Headings.NameToChoose(each.Column)}")],
        };
    }

    private static int SharedEnds(string first, string second) =>
        first.AsSpan().CommonPrefixLength(second)
        + first.Reverse().Zip(second.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();

    private IEnumerable<string> Advice()
    {
        if (Headings.Names.Length == 1)
        {
            yield return "If the line has several columns, give --separator";
        }
        else if (_lacking.Contains(Role.Positive))
        {
            yield return "A percentage of the tested is --column percent=NAME, and a sum is --column positive=A+B";
        }

        if (_lacking.Contains(Role.Tested))
        {
            yield return "For one row per person, give --column result=NAME instead";
        }

        bool IsUnknown(string accuracy) =>
            choice.Request.Detected.Contains(Role.CorrectOf(accuracy)) && !Role.AllFor(accuracy).Any(choice.Has);
        if (Array.FindAll([Role.Sensitivity, Role.Specificity], IsUnknown) is [_, ..] unknown)
        {
            yield return $"The {TestSource.Complaint(unknown)}";
        }
    }

    /// <summary>A column for every open role, or nothing if the values suggest none.</summary>
    private IEnumerable<(string Role, int Column)> Suggestions()
    {
        IEnumerable<(string, int)> otherTies = ties.Where(tie => tie.Key is not (Role.Positive or Role.Tested))
            .Select(tie => (tie.Key, tie.Value[0]));
        bool IsOpen(string role) => ties.ContainsKey(role) || _lacking.Contains(role);
        if (!IsOpen(Role.Positive) && !IsOpen(Role.Tested))
        {
            return _lacking.Length == 0 ? otherTies : [];
        }

        (string Role, int Column)[] counts = SuggestCounts() ?? SuggestOtherShape();
        return counts.Length == 0
            ? []
            : counts.Where(each => each.Column >= 0 && choice.ColumnOf(each.Role) is null).Concat(otherTies);
    }

    /// <summary>The pair of possible counts whose names are most alike, as p2021 and t2021 are.</summary>
    private (string, int)[]? SuggestCounts()
    {
        var contest = new ColumnContest(choice);
        int[] counts =
        [
            .. choice
                .Free.Where(column => contest.MayCountPositives(column) && !(column == 0 && choice.Values[0].Rises))
                .Reverse()
                .Take(100),
        ];
        int[] Options(string role) =>
            choice.ColumnOf(role) is { } known ? [known] : ties.GetValueOrDefault(role, counts);
        if (!_lacking.Contains(Role.Tested) && !choice.Has(Role.Tested))
        {
            return Options(Role.Positive) is [var first, ..] ? [(Role.Positive, first)] : null;
        }

        IEnumerable<(string, int)[]> pairs =
            from positive in Options(Role.Positive)
            from tested in Options(Role.Tested)
            where positive != tested && !choice.Values[positive].Exceeds(choice.Values[tested])
            orderby SharedEnds(Headings.Names[positive], Headings.Names[tested]) descending
            select new[] { (Role.Positive, positive), (Role.Tested, tested) };
        return pairs.FirstOrDefault();
    }

    private (string, int)[] SuggestOtherShape()
    {
        string? RoleOf(int column) =>
            choice.Values[column] switch
            {
                { Kind: CellKind.Fraction } => Role.Positive,
                { HoldsFigures: true }
                    when choice.Has(Role.Tested)
                        && ColumnNames.SaysShare(Headings.Names[column])
                        && !ColumnNames.SaysRatePerMany(Headings.Names[column]) => Role.Percent,
                { MayHoldResults: true }
                    when !choice.Has(Role.Tested)
                        && !ColumnNames.Split(Headings.Names[column]).Exists(Vocabulary.OtherStatuses.Contains) =>
                    Role.Result,
                _ => null,
            };
        return
        [
            .. choice
                .Free.Where(column => RoleOf(column) is not null)
                .OrderBy(column => RoleOf(column) == Role.Result)
                .Take(1)
                .Select(column => (RoleOf(column)!, column)),
        ];
    }
}
