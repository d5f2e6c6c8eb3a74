namespace GpuPrev.Tables.Reading;

/// <summary>
/// Finds the rows that would count persons twice, and says which they are. A table with no telling label is read once,
/// and any other a few times. Memory grows only with the rows that look like totals.
/// </summary>
internal sealed class SubtotalSearch
{
    private const int MostListed = 12;

    private readonly TableReader _table;
    private readonly RowSpool _spool;
    private readonly Summation _sums;
    private readonly TableInput _input;
    private readonly Terminal _terminal;
    private readonly ICountSource _counts;
    private readonly RowLabels _labels;
    private readonly HashSet<long> _leftOut = [];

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

    /// <summary>The lines to leave out.</summary>
    /// <exception cref="UsageException">The table is ambiguous, and the user has not settled it.</exception>
    public HashSet<long> Run()
    {
        long rows = Observe();
        Candidate[] withoutParts = _labels.SuggestsTotals ? LeaveOutNamedTotals() : [];

        if (_labels.SuggestsTotals || _labels.BreakdownColumn >= 0)
        {
            LeaveOutOtherBreakdowns();
        }

        // Beside its rivals, a total without parts is one row of a breakdown.
        if (withoutParts.Length > 0 && !withoutParts.Any(each => _leftOut.Contains(each.Line)))
        {
            _terminal.Say($"kept {Describe(withoutParts)}: named as totals, but no rows were found to be their parts");
        }

        if (rows <= UnnamedTotals.MostRows)
        {
            LeaveOutUnnamedTotals();
        }

        return _leftOut;
    }

    private static string Lines(IEnumerable<long> lines)
    {
        string[] numbers = [.. lines.Order().Select(line => Text.Of($"{line}"))];
        return $"{(numbers.Length == 1 ? "line" : "lines")} {Wording.Some(numbers, MostListed)}";
    }

    private static string Describe(IReadOnlyCollection<Candidate> candidates) =>
        $"{Lines(candidates.Select(each => each.Line))} ({Wording.Quoted(candidates.Select(each => each.Name), most: 3)})".Replace(
            " ()",
            "",
            StringComparison.Ordinal
        );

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
        bool MayStandForParts(Candidate candidate) => _sums.IsPlainSum && (candidate.Marks.Open & _labels.Keys) == 0;
        ILookup<Verdict, Candidate> judged = totals
            .Examine()
            .ToLookup(candidate => candidate.Judge(MayStandForParts(candidate)));

        Candidate[] standing = [.. judged[Verdict.StandsForParts]];
        _leftOut.UnionWith(totals.PartsOf(standing));
        if (standing.Length > 0)
        {
            _terminal.Say(
                $"took {Describe(standing)} in place of {Lines(_leftOut)}, which count the same persons several times"
            );
        }

        Candidate[] Remaining(Verdict verdict) => [.. judged[verdict].Where(each => !_leftOut.Contains(each.Line))];
        if (Remaining(Verdict.Doubtful) is [var first, ..] doubtful)
        {
            PartSum parts = first.Parts.Parts > 0 ? first.Parts : first.PossibleParts;
            string more =
                doubtful.Length > 1 ? $", and so it is with {Lines(doubtful.Skip(1).Select(each => each.Line))}" : "";
            Settle(
                $"{Describe([first])} looks like a total, but has {first.Own.Counts} where its parts add up "
                    + $"to {parts.Counts}{more}"
            );
        }

        if (
            Remaining(Verdict.Total).Concat(Remaining(Verdict.Doubtful)).OrderBy(each => each.Line).ToArray()
            is [_, ..] dropped
        )
        {
            _leftOut.UnionWith(dropped.Select(each => each.Line));
            _terminal.Say(
                $"left out {Describe(dropped)}, as {(dropped.Length == 1 ? "a total" : "totals")} of other rows"
            );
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
        if (lines.Length > 0)
        {
            _leftOut.UnionWith(lines);
            _terminal.Say($"left out {Lines(lines)}, which break down again persons who are counted already");
        }
    }

    private void LeaveOutUnnamedTotals()
    {
        var apart = new GroupIndex(_table, _sums.Apart, _input);
        var found = UnnamedTotals.In(
            KeptRows().Select(row => new BareRow(row.Line, row.Sum.Counts, apart.Read(row.Rows, row.Row)))
        );
        if (found.AreBeyondChance)
        {
            Settle($"the counts of {Lines(found.Lines)} equal the sums of the rows next to them, as totals would");
            _leftOut.UnionWith(found.Lines);
            _terminal.Say($"left out {Lines(found.Lines)}, as totals of other rows");
        }
        else if (found is { FillTable: true, Lines.Count: > 0 })
        {
            _terminal.Say(
                $"kept {Lines(found.Lines)}, whose counts equal the sum of the rows next to it; "
                    + "remove it if it is their total"
            );
        }
    }

    /// <summary>Stops at a doubt, unless the user has said to drop whatever looks like a total.</summary>
    private void Settle(string doubt, string dropping = "leaves such rows out")
    {
        if (_input.Subtotals == Subtotals.Drop)
        {
            _terminal.Say(doubt);
            return;
        }

        throw new UsageException($"{doubt}. --subtotals drop {dropping}, and --subtotals keep adds up every row")
        {
            Remedy = ["--subtotals=drop"],
        };
    }
}
