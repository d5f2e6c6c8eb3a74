namespace GpuPrev.Tables.Reading;

/// <summary>
/// The columns that one reading of a header gives to a request: first the user's choices, and then the best fit among
/// the rest.
/// </summary>
internal sealed class ColumnChoice
{
    /// <summary>Several columns for one role are added up.</summary>
    private readonly Dictionary<string, int[]> _columns = [];
    private readonly Dictionary<string, int[]> _ties = [];
    private readonly List<string> _absent = [];

    public ColumnChoice(ColumnRequest request, Headings headings, HeaderPlace place, ColumnValues values)
    {
        Request = request;
        Headings = headings;
        Place = place;
        Values = values;
        foreach ((string role, string name) in request.Chosen)
        {
            TakeChosen(role, name);
        }

        var contest = new ColumnContest(this);
        foreach (string role in request.Detected.Where(role => !IsSettled(role)))
        {
            (int[] best, NameFit fit) = contest.BestFor(role);
            if (best.Length > 0)
            {
                (best.Length == 1 ? _columns : _ties)[role] = best;
                WeakestFit = request.Needed.Any(roles => roles.Contains(role)) && fit < WeakestFit ? fit : WeakestFit;
            }
        }

        contest.DropDoubtfulPositives(_columns);
    }

    public ColumnRequest Request { get; }

    public Headings Headings { get; }

    public HeaderPlace Place { get; }

    public ColumnValues Values { get; }

    /// <summary>The worst fit among the needed columns that were found by name.</summary>
    public NameFit WeakestFit { get; } = NameFit.Exact;

    /// <summary>Whether this is the header, even if it leaves a tie to be settled.</summary>
    public bool IsComplete => !Lacking.Any();

    /// <summary>
    /// The needed roles that have no column. Where the user has chosen one role of a set, only that one will do.
    /// </summary>
    public IEnumerable<string> Lacking =>
        Request
            .Needed.Select(roles => Array.Find(roles, Request.IsChosen) is { } chosen ? [chosen] : roles)
            .Where(roles => !roles.Any(Has) && !(roles[0] == Role.Tested && HasFractions))
            .Select(roles => roles[0]);

    /// <summary>The columns of the roles that have any, whether or not that is enough.</summary>
    public IReadOnlyDictionary<string, int[]> Assigned => _columns;

    /// <summary>The columns that have no role.</summary>
    public IEnumerable<int> Unassigned =>
        Enumerable
            .Range(0, Headings.Names.Length)
            .Except(_columns.Values.Concat(_ties.Values).SelectMany(columns => columns));

    /// <summary>Those of them that no other flag names.</summary>
    public IEnumerable<int> Free => Unassigned.Except(Request.Reserved.SelectMany(Headings.Matching));

    /// <summary>Whether the cells of the positives hold the number tested too.</summary>
    private bool HasFractions =>
        (_columns.GetValueOrDefault(Role.Positive) ?? _ties.GetValueOrDefault(Role.Positive)) is [var column, ..]
        && Values[column].Kind == CellKind.Fraction;

    public bool Has(string role) => _columns.ContainsKey(role) || _ties.ContainsKey(role);

    /// <summary>The role's one column, if it has just one.</summary>
    public int? ColumnOf(string role) => _columns.GetValueOrDefault(role) is [var column] ? column : null;

    public void Assign(string role, params int[] columns) => _columns[role] = columns;

    /// <summary>The columns of each role.</summary>
    /// <exception cref="UsageException">A role has no column, or several that fit as well.</exception>
    public Dictionary<string, int[]> Settled()
    {
        foreach (string role in _absent.Union(_ties.Keys.Where(Request.IsChosen)))
        {
            Headings.Need(Request.SettingOf(role, Request.Chosen[role]), Request.Chosen[role]);
        }

        if (!IsComplete || _ties.Count > 0)
        {
            throw new ColumnComplaint(this, _ties).ToException();
        }

        int[] counts =
        [
            .. _columns.Where(role => Role.IsCount(role.Key) && role.Value.Length == 1).Select(role => role.Value[0]),
        ];
        bool IsShared(int column) => _columns.Values.Count(parts => parts is [var only] && only == column) > 1;
        return counts.Any(IsShared) && !HasFractions
            ? throw new UsageException(
                $"{Setting("column")} gives {Headings.Describe(counts.First(IsShared))} two roles; keep one"
            )
            : _columns;
    }

    /// <summary>
    /// The negatives are only a way to the number tested, and a percentage only a way to the positives.
    /// </summary>
    private bool IsSettled(string role)
    {
        bool IsGiven(string each) => Has(each) || Request.IsChosen(each);
        return role switch
        {
            Role.Positive => Role.GivingPositives.Any(IsGiven),
            Role.Tested or Role.Negative => IsGiven(Role.Tested) || IsGiven(Role.Negative) || HasFractions,
            _ => IsGiven(role),
        };
    }

    private void TakeChosen(string role, string name)
    {
        // A title has a third cell too, so a choice by number says nothing of where the header is.
        bool isPremature = name.StartsWith('#') && Place.OffsetFromLikeliest < 0;
        int[] matching = isPremature ? [] : Headings.Matching(name);
        if (matching.Length > 0)
        {
            (matching.Length == 1 ? _columns : _ties)[role] = matching;
        }
        else if (!isPremature && Role.IsCount(role) && Terms(name) is { } terms)
        {
            _columns[role] = terms;
        }
        else
        {
            _absent.Add(role);
        }
    }

    /// <summary>
    /// The different columns in A+B+C, or null. A name may hold a plus of its own, as in "IgG+ + IgM+".
    /// </summary>
    private int[]? Terms(string sum)
    {
        for (int plus = sum.Length - 2; plus > 0; plus--)
        {
            if (sum[plus] == '+' && Headings.Matching(sum[(plus + 1)..].Trim()) is [var last])
            {
                string before = sum[..plus].Trim();
                int[]? others = Headings.Matching(before) is [var only] ? [only] : Terms(before);
                if (others?.Contains(last) == false)
                {
                    return [.. others, last];
                }
            }
        }

        return null;
    }
}
