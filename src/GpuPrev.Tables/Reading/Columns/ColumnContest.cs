namespace GpuPrev.Tables.Reading;

/// <summary>Judges a header's free columns for a role: by their names, checked against their values.</summary>
internal sealed class ColumnContest(ColumnChoice choice)
{
    private string[] Names => choice.Headings.Names;

    private ColumnValues Values => choice.Values;

    /// <summary>Below the row that looks like the header, a name may be only a cell of data.</summary>
    private bool MayBeData => choice.Place.OffsetFromLikeliest > 0;

    /// <summary>The columns that fit best: none, one, or a tie.</summary>
    public (int[] Columns, NameFit Fit) BestFor(string role)
    {
        Dictionary<int, NameFit> fits = choice.Unassigned.ToDictionary(column => column, column => Fit(role, column));

        // A column that another flag names keeps a role only by a fitting name, as in --weight tested.
        foreach (
            int column in fits
                .Keys.Except(choice.Free)
                .Where(column => fits[column] < NameFit.Possible || role == Role.Result)
                .ToArray()
        )
        {
            fits[column] = NameFit.None;
        }

        if (role == Role.Tested && choice.ColumnOf(Role.Positive) is { } positive)
        {
            fits = fits.Where(each => !ColumnNames.CountDifferentUnits(Names[each.Key], Names[positive]))
                .ToDictionary();
        }

        NameFit best = fits.Values.DefaultIfEmpty().Max();
        int[] With(NameFit fit) => [.. fits.Keys.Where(column => fits[column] == fit)];
        return (best, role) switch
        {
            (NameFit.None, Role.Tested) => (TotalsOfOneSubject(), NameFit.Loose),
            (NameFit.None, _) => ([], best),
            (< NameFit.Exact, Role.Tested) => (AmongTested(With(best), best, loose: With(NameFit.Loose)), best),
            _ => (With(best), best),
        };
    }

    /// <summary>
    /// A weak name is taken for the positives only if there is no evidence against it: X is what R calls row numbers, and k
    /// is often a pool's size.
    /// </summary>
    public void DropDoubtfulPositives(Dictionary<string, int[]> columns)
    {
        if (choice.Request.IsChosen(Role.Positive) || choice.ColumnOf(Role.Positive) is not { } positive)
        {
            return;
        }

        ColumnProfile? tested = choice.ColumnOf(Role.Tested) is { } column ? Values[column] : null;
        bool isImpossible = tested is not null && Values[positive].Exceeds(tested);
        bool IsRival(int other) => MayCountPositives(other) && (tested is null || !Values[other].Exceeds(tested));
        bool mayNumberRows = positive == 0 && Values[positive].Rises && choice.Free.Any();
        bool isLetter = ColumnNames.Key(Names[positive]).Length == 1;
        bool isWeak = Fit(Role.Positive, positive) <= NameFit.Loose;
        if ((isWeak && isImpossible) || (isLetter && (mayNumberRows || choice.Free.Any(IsRival))))
        {
            columns.Remove(Role.Positive);
        }
    }

    /// <summary>Whether a column holds whole numbers, and is not plainly a label.</summary>
    public bool MayCountPositives(int column) =>
        Values[column].HoldsCounts
        && !(column == 0 && Values[column].NumbersRows)
        && !ColumnNames.IsLabel(Names[column])
        && !ColumnNames.SaysShare(CountShapes.OutsideBrackets(Names[column]));

    private NameFit Fit(string role, int column) =>
        role switch
        {
            Role.Result => FitAsResult(column),
            _ when Role.IsCount(role) => FitAsCount(role, column),
            _ => ColumnNames.Fit(role, Names[column]),
        };

    private NameFit FitAsCount(string role, int column)
    {
        string name = Names[column];
        NameFit fit = ColumnNames.Fit(role, name);
        NameFit withoutBrackets = ColumnNames.Fit(role, CountShapes.OutsideBrackets(name));
        bool mayBeFraction = role == Role.Positive && ColumnNames.MayHeadFractions(name);
        if (fit == NameFit.None && withoutBrackets == NameFit.None && !mayBeFraction)
        {
            return NameFit.None;
        }

        // A plain name is believed even over bad cells, which then spoil their rows with a note.
        ColumnProfile values = Values[column];
        return values.Kind switch
        {
            CellKind.Fraction => mayBeFraction ? NameFit.Loose : NameFit.None,
            CellKind.CountWithShare => withoutBrackets,
            CellKind.Whole when fit == NameFit.None && role == Role.Tested && !ColumnNames.SaysShare(name) =>
                NameFit.Loose,
            CellKind.Whole => fit,
            CellKind.Share => fit >= NameFit.Plain ? fit : NameFit.None,
            _ when MayBeData || values.MayHoldResults => NameFit.None,
            CellKind.None => fit,
            _ => fit >= NameFit.Plain ? fit : NameFit.None,
        };
    }

    private NameFit FitAsResult(int column)
    {
        NameFit fit = ColumnNames.Fit(Role.Result, Names[column]);
        if (fit == NameFit.None && choice.Place.OffsetFromLikeliest != 0)
        {
            return NameFit.None;
        }

        ColumnProfile values = Values[column];
        bool isCellOfData =
            MayBeData && (ResultWords.IsPlainWord(Names[column]) || values.Texts.Contains(Names[column]));
        bool saysPositive = ColumnNames.Fit(Role.Positive, Names[column]) != NameFit.None;
        return fit switch
        {
            _ when isCellOfData => NameFit.None,
            >= NameFit.Plain when values.MayHoldResults => fit,
            _ when values.StatesResults => NameFit.Possible,
            NameFit.None => NameFit.None,
            _ when values.MayHoldResults => (saysPositive || fit == NameFit.Loose) && values.Kind == CellKind.Whole
                ? NameFit.Loose
                : NameFit.Possible,

            // Its words are unknown, and the user will be asked what they mean.
            >= NameFit.Possible when !MayBeData && !(saysPositive && values.HoldsFigures) => NameFit.LastResort,
            _ => NameFit.None,
        };
    }

    /// <summary>"Total r14" says little alone, but belongs with "Positive r14".</summary>
    private int[] TotalsOfOneSubject() =>
        choice.ColumnOf(Role.Positive) is not { } positive
            ? []
            :
            [
                .. choice.Free.Where(column =>
                    ColumnNames.Split(Names[column]).Exists(Vocabulary.Totals.Contains)
                    && ColumnNames.AreOfOneSubject(Names[column], Names[positive])
                    && ColumnNames.Fit(Role.Positive, Names[column]) == NameFit.None
                    && Values[column].HoldsCounts
                ),
            ];

    /// <summary>
    /// "Tested swabs" belongs with "Positive swabs". Failing that, it is as good as a bare "Total", and the values may
    /// rule one out.
    /// </summary>
    private int[] AmongTested(int[] best, NameFit fit, int[] loose)
    {
        if (choice.ColumnOf(Role.Positive) is not { } positive)
        {
            return best;
        }

        int[] partners =
        [
            .. loose.Union(best).Where(column => ColumnNames.AreOfOneSubject(Names[column], Names[positive])),
        ];
        if (partners.Length == 1)
        {
            return partners;
        }

        int[] contenders = fit == NameFit.Possible ? [.. best.Union(loose)] : best;
        int[] possible = Array.FindAll(contenders, column => !Values[positive].Exceeds(Values[column]));
        return possible.Length > 0 ? possible : best;
    }
}
