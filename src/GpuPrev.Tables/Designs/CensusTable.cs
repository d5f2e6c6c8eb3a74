using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>A census's file, matched to the columns and the labels of a sample's table.</summary>
internal sealed class CensusTable
{
    private readonly string _name;
    private readonly TableInput _input;
    private readonly Terminal _terminal;
    private readonly List<CensusRow> _rows = [];

    /// <summary>By the keys of a cell's labels, the cell as the census spells it.</summary>
    private readonly Dictionary<string, string> _cells = [];

    /// <summary>The headings of its columns of labels that the sample lacks.</summary>
    private readonly string[] _unshared;

    /// <param name="path">The file.</param>
    /// <param name="sample">The sample's table.</param>
    /// <param name="ownKeys">Columns that only the census has, and that divide its cells further.</param>
    /// <exception cref="UsageException">The file is no census, or shares no column with the sample.</exception>
    public CensusTable(string path, TableReader sample, params string[] ownKeys)
    {
        _terminal = sample.Terminal;
        _name = $"the census '{Path.GetFileName(path)}'";
        _input = new(path) { Spellings = sample.Input.Spellings, DecimalMark = sample.Input.DecimalMark };
        try
        {
            using var file = new InputFile(_input, _terminal, wantsHash: false);
            using TableReader census = Open(file);
            int[] labels = [.. Enumerable.Range(0, census.Header.Length).Except([census.Roles[Role.Population]])];
            int[] shared = Array.FindAll(labels, column => MatchIn(sample, census.Header[column]) is not null);
            if (shared.Length == 0)
            {
                throw new UsageException(
                    "it needs a column of labels with the same name as one of the sample's, "
                        + $"which are {sample.Headings.List()}"
                );
            }

            int[] keys = [.. shared, .. census.Columns("by", ownKeys)];
            ColumnValues values = census.SampleValues();
            int[] unshared =
            [
                .. labels
                    .Except(keys)
                    .Where(column =>
                        values[column].Kind == CellKind.Text
                        || ColumnNames.IsLabel(census.Header[column])
                        || ColumnNames.IsTime(census.Header[column])
                    ),
            ];
            if (
                Array.FindAll(unshared, column =>
                    ColumnNames.IsTime(census.Header[column]) && values[column].DistinctCount > 1
                )
                is [var time, ..]
            )
            {
                throw new UsageException(
                    $"it has several values of {census.Headings.Describe(time)}, "
                        + "a column that the sample lacks; keep the rows of one"
                );
            }

            _unshared = Array.ConvertAll(unshared, column => census.Header[column]);
            SampleColumns = Array.ConvertAll(shared, column =>
                MatchIn(sample, census.Header[column]).GetValueOrDefault()
            );
            Headings = Array.ConvertAll(shared, column => census.Header[column]);
            ReadRows(census, keys, unshared);
        }
        catch (UsageException error)
        {
            throw new UsageException($"{Setting("census", path)}: {Message.Of(error)}", error);
        }
    }

    /// <summary>The sample's columns that place a person in it.</summary>
    public int[] SampleColumns { get; }

    public string[] Headings { get; }

    /// <summary>The cell of a person with these labels.</summary>
    /// <exception cref="UsageException">There is none.</exception>
    public string CellOf(string[] labels, long line) =>
        _cells.GetValueOrDefault(KeyOf(labels))
        ?? throw new UsageException(
            $"line {line}: {_name} has no row for "
                + $"{string.Join(", ", Headings.Zip(labels, (heading, label) => $"{heading} {Wording.Quoted(label)}"))}; "
                + (
                    labels.Contains("")
                        ? Message.Of(
                            $"{Setting("missing", MissingCodes.Blank)} leaves out the persons with a blank label"
                        )
                        : $"its cells are {Wording.Quoted(_cells.Values, most: 8)}. Add it, or make the labels alike"
                )
        );

    /// <summary>The populations to calibrate to.</summary>
    /// <param name="sampled">The cells that have a sample.</param>
    public Census ToCensus(HashSet<string> sampled) =>
        new(
            _name,
            Cells(labels => sampled.Contains(_cells[KeyOf(labels)]))
                .ToDictionary(cell => _cells[KeyOf(cell.Labels)], cell => cell.Population)
        );

    /// <summary>The cells, without the rows that are totals of others.</summary>
    /// <param name="isSampled">Whether a cell's labels are the sample's, and so no total's.</param>
    public Cell[] Cells(Func<string[], bool> isSampled)
    {
        ILookup<string, CensusRow> byCell = _rows.ToLookup(row => row.Cell);
        bool IsNamedTotal(CensusRow row) =>
            (row.Kind == LabelKind.Total && !isSampled(row.Labels))
            || (row.SaysTotalElsewhere && byCell[row.Cell].Any(other => !other.SaysTotalElsewhere));
        // "Persons" or a country's name is a total only if it adds up.
        bool IsHinted(CensusRow row) => row.Kind is LabelKind.Hint or LabelKind.Blank && !isSampled(row.Labels);
        ILookup<bool, double> byHint = _rows.Where(row => !IsNamedTotal(row)).ToLookup(IsHinted, row => row.Population);
        bool hintsAddUp = Math.Abs((byHint[true].Sum() / byHint[false].Sum()) - 1) <= Calibration.MostDisagreement;
        bool IsTotal(CensusRow row) => IsNamedTotal(row) || (hintsAddUp && IsHinted(row));
        if (_rows.FindAll(IsTotal) is [_, ..] totals)
        {
            _terminal.Tell(
                NoticeCode.TotalsLeftOut,
                $"left out {Wording.Counted(totals.Count, "row")} of {_name}, from line {totals[0].Line}, as totals of others",
                ("rows", totals.Count)
            );
        }

        IGrouping<string, CensusRow>[] cells = [.. _rows.Where(row => !IsTotal(row)).GroupBy(row => row.Cell)];
        if (Array.Find(cells, cell => cell.Count() > 1)?.ToArray() is [var first, var second, ..])
        {
            _terminal.Tell(
                NoticeCode.CensusAddedUp,
                _unshared.Length > 0
                    ? $"added up {_name} over {Wording.Quoted(_unshared)}, which the sample does not have"
                    : throw new UsageException(
                        $"{_name} has '{first.Cell}' on line {first.Line} and again on line {second.Line}; keep one"
                    )
            );
        }

        return Array.ConvertAll(cells, rows => new Cell(
            rows.First().Line,
            rows.First().Labels,
            rows.Sum(row => row.Population)
        ));
    }

    /// <summary>A column of results or of counts places nobody.</summary>
    private static int? MatchIn(TableReader sample, string heading) =>
        heading.Length > 0 && sample.Headings.Matching(heading) is [var only] && !sample.Roles.ContainsValue(only)
            ? only
            : null;

    private static TableReader Open(InputFile file)
    {
        var request = new ColumnRequest([], [Role.Population])
        {
            Needed =
            [
                [Role.Population],
            ],
        };
        var raw = new RawTable(file, request);
        return raw.Search.Find(request) is { } choice
            ? raw.Open(choice)
            : throw new UsageException(
                $"it needs a column named 'population', and has {raw.Search.Nearest(request).Headings.List()}"
            );
    }

    private string KeyOf(IEnumerable<string> labels) =>
        string.Join(
            '\0',
            labels.Select(label => _input.Spellings == Spellings.Keep ? label.Trim() : Spelling.Key(label))
        );

    private void ReadRows(TableReader census, int[] keys, int[] unshared)
    {
        static bool SaysTotal(string label) => TotalWords.KindOf(label) is LabelKind.Total;
        int populationColumn = census.Roles[Role.Population];
        var cells = new CellReader(census, [populationColumn]);
        cells.ExpectMeasures(populationColumn);
        foreach ((RowChunk rows, int row) in census.Rows())
        {
            string[] LabelsIn(int[] columns) =>
                Array.ConvertAll(columns, column => rows[row, column].Trim().ToString());
            RowProblem? problem = null;
            double population = cells.NumberOrPercentage(rows, row, populationColumn, ref problem);
            if (
                (census.Misfit(rows, row) ?? problem?.Note ?? (population < 0 ? "the population is negative" : null)) is
                { } fault
            )
            {
                throw new UsageException($"line {rows.Line(row)}: {fault}");
            }

            string[] labels = LabelsIn(keys);
            _cells.TryAdd(KeyOf(labels), string.Join(" / ", labels));
            _rows.Add(
                new(
                    rows.Line(row),
                    _cells[KeyOf(labels)],
                    labels,
                    population,
                    labels.Max(label => TotalWords.KindOf(label)),
                    LabelsIn(unshared).Any(SaysTotal)
                )
            );
        }
    }

    /// <summary>
    /// A cell's first line, its labels in the sample's columns and then in the census's own, and how many it holds.
    /// </summary>
    public sealed record Cell(long Line, string[] Labels, double Population);

    /// <summary>
    /// A row, what its labels suggest, and whether it is named as a total in a column that the sample lacks.
    /// </summary>
    private sealed record CensusRow(
        long Line,
        string Cell,
        string[] Labels,
        double Population,
        LabelKind Kind,
        bool SaysTotalElsewhere
    );
}
