namespace GpuPrev.Tables.Reading;

/// <summary>The lines to leave out, and the reason to doubt each of some that are kept.</summary>
internal sealed record FoundTotals(HashSet<long> LeftOut, Dictionary<long, string> Suspected);

/// <summary>
/// Finds the rows that would count persons twice, and says which they are. A table with no telling label is read once,
/// and any other a few times. Memory grows only with the rows that look like totals.
/// </summary>
internal sealed class SubtotalSearch
{
    private const int MostListed = 12;
    private const string LeavesOut = "leaves such rows out";

    private readonly TableReader _table;
    private readonly RowSpool _spool;
    private readonly Summation _sums;
    private readonly TableInput _input;
    private readonly Terminal _terminal;
    private readonly ICountSource _counts;
    private readonly RowLabels _labels;
    private readonly HashSet<long> _leftOut = [];
    private readonly Dictionary<long, string> _suspected = [];
    private readonly List<string> _messages = [];

    /// <summary>
    /// The first doubt that the user must settle. The search goes on, to say what dropping would leave.
    /// </summary>
    private (string Doubt, string Dropping)? _question;

    public SubtotalSearch(TableReader table, RowSpool spool, Summation sums, TableInput input, Terminal terminal)
    {
        _table = table;
        _spool = spool;
        _sums = sums;
        _input = input;
        _terminal = terminal;
        _counts = CountTable.CountsOf(table, input, terminal);
        _labels = new(table, sums, input);
    }

    /// <summary>Whether the user has said to drop, or will be told what that would leave.</summary>
    private bool WouldDrop => _input.Subtotals == Subtotals.Drop || _question is not null;

    /// <exception cref="UsageException">The table is ambiguous, and the user has not settled it.</exception>
    public FoundTotals Run()
    {
        long rows = Observe();
        LeaveOutSecondTable();
        Candidate[] withoutParts = _labels.SuggestsTotals ? LeaveOutNamedTotals() : [];

        if (_labels.SuggestsTotals || _labels.BreakdownColumn >= 0)
        {
            LeaveOutOtherBreakdowns();
        }

        // Beside its rivals, a total without parts is one row of a breakdown.
        if (withoutParts.Length > 0 && !withoutParts.Any(each => _leftOut.Contains(each.Line)))
        {
            _messages.Add($"kept {Describe(withoutParts)}: named as totals, but no rows were found to be their parts");
        }

        if (rows <= UnnamedTotals.MostRows)
        {
            LeaveOutWideAgeBands();
            LeaveOutUnnamedTotals();
            DoubtRepeatedRuns(_sums.Keys);
            DoubtRepeatedRuns(_sums.Apart);
        }

        if (_question is var (doubt, dropping))
        {
            throw UsageException.Asking(
                doubt,
                new Alternative("persons are counted twice", "--subtotals=drop")
                {
                    Outcome = $"it {dropping}: {SumOf(KeptRows())}",
                },
                new Alternative("they are all different persons", "--subtotals=keep")
                {
                    Outcome = $"it adds up every row: {SumOf(Pass())}",
                }
            );
        }

        _messages.ForEach(_terminal.Say);
        return new(_leftOut, _suspected);
    }

    private static string SumOf(IEnumerable<SeenRow> rows) =>
        $"{rows.Aggregate(default(Counts), (sum, row) => sum + row.Sum.Counts).InWords()} in all";

    private static string Lines(IEnumerable<long> lines)
    {
        string[] numbers = [.. lines.Order().Select(line => Text.Of($"{line}"))];
        return $"{(numbers.Length == 1 ? "line" : "lines")} {Text.Some(numbers, MostListed)}";
    }

    private static string Describe(IReadOnlyCollection<Candidate> candidates) =>
        $"{Lines(candidates.Select(each => each.Line))} ({Wording.Quoted(candidates.Select(each => each.Name), most: 3)})".Replace(
            " ()",
            "",
            StringComparison.Ordinal
        );

    private static string Disagreeing(Candidate[] doubtful)
    {
        Candidate first = doubtful[0];
        PartSum parts = first.Parts.Parts > 0 ? first.Parts : first.PossibleParts;
        string more =
            doubtful.Length > 1 ? $", and so it is with {Lines(doubtful.Skip(1).Select(each => each.Line))}" : "";
        return $"{Describe([first])} looks like a total, but has {first.Own.Counts} where its parts add up to {parts.Counts}{more}";
    }

    private long Observe()
    {
        long rows = 0;
        void ObserveChunk(RowChunk chunk)
        {
            for (int row = 0; row < chunk.Count; row++)
            {
                _labels.Observe(chunk, row);
            }

            rows += chunk.Count;
        }

        _spool.Fill(ObserveChunk, _sums.Threads ?? Environment.ProcessorCount, _terminal.Cancellation);
        _labels.EndObserving();
        return rows;
    }

    private IEnumerable<SeenRow> Pass()
    {
        foreach (RowChunk chunk in _spool.Pass())
        {
            _terminal.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < chunk.Count; row++)
            {
                RowProblem? problem = null;
                Counts counts = _counts.Read(chunk, row, ref problem);
                yield return new(
                    chunk,
                    row,
                    new(counts, Parts: 1, problem?.Spoils == true),
                    _labels.MarksOf(chunk, row)
                );
            }
        }
    }

    private IEnumerable<SeenRow> KeptRows() => Pass().Where(row => !_leftOut.Contains(row.Line));

    /// <returns>The rows that are named as totals and have no parts.</returns>
    private Candidate[] LeaveOutNamedTotals()
    {
        var totals = new NamedTotals(_labels, Pass);
        IReadOnlyCollection<Candidate> candidates = totals.Examine();
        if (totals.FalseHints() is [_, ..] falseHints)
        {
            _labels.Dismiss(falseHints);
            totals = new(_labels, Pass);
            candidates = totals.Examine();
        }

        bool MayStandForParts(Candidate candidate) => _sums.IsPlainSum && (candidate.Marks.Open & _labels.Keys) == 0;
        ILookup<Verdict, Candidate> judged = candidates.ToLookup(candidate =>
            candidate.Judge(MayStandForParts(candidate))
        );

        // Dropping a total whose parts overlap, as under "of which urban", would leave the wrong rows, and
        // dropping one whose parts are mostly missing would lose its persons.
        bool Outranks(Candidate total) =>
            (total.IsExceededByParts || total.OutnumbersParts)
            && MayStandForParts(total)
            && !judged[Verdict.Suspect].Any();
        if (judged[Verdict.Doubtful].FirstOrDefault(Outranks) is { } outranking)
        {
            Settle(Disagreeing([outranking]), dropping: "takes it in place of its parts");
        }

        Candidate[] standing = [.. judged[Verdict.StandsForParts], .. judged[Verdict.Doubtful].Where(Outranks)];
        _leftOut.UnionWith(totals.PartsOf(standing));
        if (standing.Length > 0)
        {
            _messages.Add($"took {Describe(standing)} in place of {Lines(_leftOut)}, which count the same persons");
        }

        Candidate[] Remaining(Verdict verdict) =>
            [.. judged[verdict].Where(each => !_leftOut.Contains(each.Line)).Except(standing)];
        if (Remaining(Verdict.Doubtful) is [_, ..] doubtful)
        {
            Settle(Disagreeing(doubtful));
        }

        if (
            Remaining(Verdict.Total).Concat(Remaining(Verdict.Doubtful)).OrderBy(each => each.Line).ToArray()
            is [_, ..] dropped
        )
        {
            _leftOut.UnionWith(dropped.Select(each => each.Line));
            _messages.Add(
                $"left out {Describe(dropped)}, as {(dropped.Length == 1 ? "a total" : "totals")} of other rows"
            );
        }

        foreach (Candidate suspect in Remaining(Verdict.Suspect))
        {
            _suspected[suspect.Line] =
                $"{Wording.Quoted(suspect.Name)} may be a total of other rows, though the sums do not agree, "
                + "and is counted with them: remove it, or give --subtotals keep";
        }

        return Remaining(Verdict.WithoutParts);
    }

    private void LeaveOutOtherBreakdowns()
    {
        var breakdowns = new Breakdowns(_labels, _sums, new(_table, _sums.Apart, _input));
        foreach (SeenRow row in Pass())
        {
            if (_leftOut.Contains(row.Line))
            {
                breakdowns.AddTotal(row);
            }
            else
            {
                breakdowns.Add(row);
            }
        }

        Overlap[] overlaps = [.. breakdowns.Overlaps()];
        if (Array.Find(overlaps, overlap => !overlap.IsSettled) is { Kept: var kept, Others: [var other, ..] })
        {
            Settle(
                $"the rows from line {kept.FirstLine} ({kept.Counts} in all) and from line {other.FirstLine} "
                    + $"({other.Counts}) seem to break the same persons down in different ways",
                dropping: "keeps only the fullest breakdown"
            );
        }

        var repeats = new HashSet<Breakdown>(
            overlaps.SelectMany(overlap => overlap.Others),
            ReferenceEqualityComparer.Instance
        );
        long[] lines =
            repeats.Count == 0
                ? []
                : [.. KeptRows().Where(row => repeats.Contains(breakdowns.Of(row))).Select(row => row.Line)];
        LeaveOut(lines, "which break down again persons who are counted already");
    }

    /// <summary>
    /// Tables that are stacked under their own titles are often of the same persons: IgG, and then IgM.
    /// </summary>
    private void LeaveOutSecondTable()
    {
        if (_table.SecondTitleLine is not { } title)
        {
            return;
        }

        HashSet<int> groupsAbove = [];
        bool sharesGroup = false;
        foreach (BareRow row in BareRows())
        {
            if (row.Line < title)
            {
                groupsAbove.Add(row.Group);
            }
            else
            {
                sharesGroup |= row.Counts.Tested > 0 && groupsAbove.Contains(row.Group);
            }
        }

        if (sharesGroup)
        {
            Settle(
                $"another table begins on line {title}, and may count the same persons",
                dropping: "keeps only the first"
            );
            _leftOut.UnionWith([.. Pass().Select(row => row.Line).Where(line => line >= title)]);
            _messages.Add($"left out the rows from line {title} on");
        }
    }

    private void LeaveOutWideAgeBands()
    {
        WideBand[] bands = [.. NestedAges.In(_table, _labels, _sums)?.Find(KeptRows()) ?? []];
        if (Array.FindAll(bands, band => !band.IsTheirSum) is [_, ..] inexact)
        {
            Settle(
                $"the ages of {Lines(inexact.Select(band => band.Line))} cover those of other rows, "
                    + "though the counts do not add up"
            );
        }

        LeaveOut([.. bands.Select(band => band.Line)], "whose ages cover those of other rows");
    }

    private void LeaveOutUnnamedTotals()
    {
        var adjacent = UnnamedTotals.In(BareRows());
        var largest = LargestRows.In(BareRows());
        long[] lines =
        [
            .. adjacent.AreWorthMention ? adjacent.Lines : [],
            .. largest.AreWorthMention ? largest.Lines : [],
        ];
        string doubt = $"the counts of {Lines(lines.Distinct())} match the sums of other rows, as totals would";

        if (adjacent.AreBeyondChance || largest.AreBeyondChance || (WouldDrop && lines.Length > 0))
        {
            Settle(doubt);
            LeaveOut([.. lines.Distinct()], "as totals of other rows");
            return;
        }

        HashSet<long> suspected = [.. lines];
        foreach (SeenRow row in suspected.Count == 0 ? [] : KeptRows().Where(row => suspected.Contains(row.Line)))
        {
            _suspected[row.Line] =
                $"its counts, {row.Sum.Counts}, match the sum of other rows or nearly, as a total's would, "
                + "and it is counted with them; "
                + $"{new Alternative("it is their total", "--subtotals=drop")}; {new Alternative("not", "--subtotals=keep")}";
        }
    }

    private void DoubtRepeatedRuns(int[] groupColumns)
    {
        long[] lines = RepeatedRuns.In(BareRows(groupColumns));
        if (WouldDrop)
        {
            LeaveOut(lines, "which break down again persons who are counted already");
            return;
        }

        var twice = new Alternative("persons are counted twice", "--subtotals=drop")
        {
            Outcome = "it keeps only the first breakdown",
        };
        string doubt =
            "its run of rows has as many tested as an earlier one, as the same persons broken down again would; "
            + $"{twice}; {new Alternative("not", "--subtotals=keep")}";
        Array.ForEach(lines, line => _suspected.TryAdd(line, doubt));
    }

    /// <param name="groupColumns">By default, those across which nothing is put together.</param>
    private IEnumerable<BareRow> BareRows(int[]? groupColumns = null)
    {
        var apart = new GroupIndex(_table, groupColumns ?? _sums.Apart, _input);
        return KeptRows()
            .Select(row => new BareRow(
                row.Line,
                row.Sum.Counts,
                apart.Read(row.Rows, row.Row),
                _labels.AgeBandOf(row.Rows, row.Row)
            ));
    }

    private void LeaveOut(long[] lines, string reason)
    {
        if (lines.Length > 0)
        {
            _leftOut.UnionWith(lines);
            _messages.Add($"left out {Lines(lines)}, {reason}");
        }
    }

    /// <summary>A doubt becomes a question, unless the user has said to drop whatever looks like a total.</summary>
    private void Settle(string doubt, string dropping = LeavesOut)
    {
        _messages.Add(doubt);
        _question ??= _input.Subtotals == Subtotals.Drop ? null : (doubt, dropping);
    }
}
