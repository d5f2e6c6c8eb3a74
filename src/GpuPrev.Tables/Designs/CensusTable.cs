using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>A census's file, or a standard population's, matched to the columns and the labels of a sample's table.</summary>
internal sealed class CensusTable
{
    /// <summary>Columns that tell whole populations apart, and not the parts of one.</summary>
    private static readonly HashSet<string> WholePopulations = Vocabulary.Words(
        "country nation iso iso3 location variant scenario source"
    );

    private readonly string _name;
    private readonly TableInput _input;
    private readonly TableContext _sample;
    private readonly List<CensusRow> _rows = [];

    /// <summary>By the keys of a cell's labels, the cell as the census spells it.</summary>
    private readonly Dictionary<string, string> _cells = [];

    /// <summary>The headings of its columns of labels that the sample lacks.</summary>
    private readonly string[] _unshared;

    /// <param name="setting">The setting that names the file.</param>
    /// <param name="sample">The sample's table.</param>
    /// <param name="ownKeys">Columns that only the census has, and that divide its cells further.</param>
    public CensusTable(Mention setting, TableReader sample, params string[] ownKeys)
    {
        _sample = sample.Context;
        _name = $"the {setting.Name} '{Path.GetFileName(setting.Value)}'";
        _input = new(setting.Value!) { Spellings = sample.Input.Spellings, DecimalMark = sample.Input.DecimalMark };
        try
        {
            using var file = new InputFile(_input, sample.Terminal, wantsHash: false);
            var layout = new CensusLayout(file, sample);
            using TableReader census = layout.Table;
            int[] shared = Array.FindAll(layout.Labels, column =>
                CensusLayout.MatchIn(sample, census.Header[column]) is not null
            );
            int[] wide = layout.WideColumn is { } wideColumn ? [wideColumn] : [];
            SampleColumns =
            [
                .. wide,
                .. shared.Select(column => CensusLayout.MatchIn(sample, census.Header[column]).GetValueOrDefault()),
            ];
            Headings =
            [
                .. wide.Select(column => sample.Header[column]),
                .. shared.Select(column => census.Header[column]),
            ];
            if (SampleColumns.Length == 0)
            {
                throw new UsageException(
                    $"it needs a column of labels with the same name as one of the sample's, which are {sample.Headings.List()}"
                );
            }

            int[] keys = [.. shared, .. census.Columns("by", ownKeys)];
            int[] unshared = UnsharedLabels(census, layout.Labels.Except(keys));
            _unshared = Array.ConvertAll(unshared, column => census.Header[column]);
            CensusLabels[] translators =
            [
                .. SampleColumns.Select(column => new CensusLabels(sample, column)),
                .. ownKeys.Select(_ => new CensusLabels(sample, column: null)),
            ];
            ReadRows(layout, keys, unshared, translators);
            _sample.LastChecks.Add(() => translators.SelectMany(translator => translator.OfPartialBands(_name)));
        }
        catch (UsageException error)
        {
            throw new UsageException($"{setting}: {Message.Of(error)}", error);
        }
    }

    /// <summary>The sample's columns that place a person in it.</summary>
    public int[] SampleColumns { get; }

    public string[] Headings { get; }

    /// <summary>The labels of a row of the sample.</summary>
    public string[] LabelsIn(RowChunk rows, int row) =>
        Array.ConvertAll(SampleColumns, column => rows[row, column].Trim().ToString());

    /// <summary>Null if it has no cell with these labels.</summary>
    public string? FindCell(string[] labels) => _cells.GetValueOrDefault(KeyOf(labels));

    /// <summary>The stop at a row of the sample that has no cell, or null if it has one.</summary>
    public UsageException? Lacking(RowChunk rows, int row)
    {
        string[] labels = LabelsIn(rows, row);
        if (FindCell(labels) is not null)
        {
            return null;
        }

        bool mayNeedBands =
            Array.Exists(labels, label => AgeLabels.Parse(label)?.IsPoint == true)
            && _rows.Exists(row => Array.Exists(row.Labels, label => AgeLabels.Parse(label)?.IsPoint == false));
        Message remedy = labels.Contains("")
            ? Message.Of($"{Setting("missing", MissingCodes.Blank)} leaves out the persons with a blank label")
            : $"its cells are {Wording.Quoted(_cells.Values, most: 8)}. Add it, or make the labels alike{(mayNeedBands ? Message.Of($", as {Setting("band")} does for ages") : "")}";
        string person = string.Join(
            ", ",
            Headings.Zip(labels, (heading, label) => $"{heading} {Wording.Quoted(label)}")
        );
        return new($"line {rows.Line(row)}: {_name} has no row for {person}; {remedy}");
    }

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
        ILookup<bool, CensusRow> byTotal = _rows.ToLookup(row => IsNamedTotal(row) || (hintsAddUp && IsHinted(row)));
        if (byTotal[true].DistinctBy(row => row.Line).ToArray() is [var first, ..] totals)
        {
            _sample.Terminal.Tell(
                NoticeCode.TotalsLeftOut,
                $"left out {Wording.Counted(totals.Length, "row")} of {_name}, from line {first.Line}, as totals of others",
                ("rows", totals.Length)
            );
        }

        TellOfSums([.. byTotal[false]]);
        return
        [
            .. byTotal[false]
                .GroupBy(row => row.Cell)
                .Select(rows => new Cell(rows.First().Line, rows.First().Labels, rows.Sum(row => row.Population))),
        ];
    }

    /// <summary>A census is added up over these, unless one is a time.</summary>
    private static int[] UnsharedLabels(TableReader census, IEnumerable<int> columns)
    {
        ColumnValues values = census.SampleValues();
        int[] unshared =
        [
            .. columns.Where(column =>
                values[column].Kind == CellKind.Text
                || ColumnNames.IsLabel(census.Header[column])
                || ColumnNames.IsTime(census.Header[column])
            ),
        ];
        return
            Array.FindAll(unshared, column =>
                ColumnNames.IsTime(census.Header[column]) && values[column].DistinctCount > 1
            )
                is [var time, ..]
            ? throw new UsageException(
                $"it has several values of {census.Headings.Describe(time)}, a column that the sample lacks; keep the rows of one"
            )
            : unshared;
    }

    /// <summary>
    /// Rows that nothing tells apart are added up too. Where one of a few such is a copy, it is more likely a slip.
    /// </summary>
    private void TellOfSums(CensusRow[] rows)
    {
        if (_unshared.Length > 0 && rows.DistinctBy(row => row.Cell).Count() < rows.Length)
        {
            bool mayBeSeveral = _unshared.Any(heading => ColumnNames.Split(heading).Exists(WholePopulations.Contains));
            Notice sum = Notice.DoubtIf(
                mayBeSeveral,
                NoticeCode.CensusAddedUp,
                $"added up {_name} over {Wording.Quoted(_unshared)}, which the sample does not have{(mayBeSeveral ? ": keep the rows of one, or remove that column if their sum is meant" : "")}"
            );
            _sample.Terminal.Tell(sum);
            _sample.Add(mayBeSeveral ? sum : null);
        }

        CensusRow[][] alike = [.. rows.GroupBy(row => row.Written).Select(group => group.ToArray())];
        CensusRow[][] repeated = Array.FindAll(alike, group => group.Length > 1);
        CensusRow[]? copied =
            2 * repeated.Length < alike.Length
                ? Array.Find(repeated, group => group[0].Population == group[1].Population && group[0].Population > 0)
                : null;
        if ((copied ?? repeated.FirstOrDefault()) is [var first, var second, ..])
        {
            string advice = copied is null
                ? ""
                : "; they are the same, so if one is a copy remove it, and if not write their sum";
            Notice notice = Notice.DoubtIf(
                copied is not null,
                NoticeCode.CensusAddedUp,
                $"added up the rows of {_name} that have the same labels, such as '{first.Cell}' on lines {first.Line} and {second.Line}{advice}"
            );
            _sample.Terminal.Tell(notice);
            _sample.Add(notice);
        }
    }

    private string KeyOf(IEnumerable<string> labels) =>
        string.Join(
            '\0',
            labels.Select(label => _input.Spellings == Spellings.Keep ? label.Trim() : Spelling.Key(label))
        );

    private void ReadRows(CensusLayout layout, int[] keys, int[] unshared, CensusLabels[] translators)
    {
        TableReader census = layout.Table;
        int[] populations = Array.ConvertAll(layout.Populations, each => each.Column);
        var cells = new CellReader(census, populations);
        cells.ExpectMeasures(populations);
        foreach ((RowChunk rows, int row) in census.Rows())
        {
            string[] TextsIn(int[] columns) => Array.ConvertAll(columns, column => rows[row, column].Trim().ToString());

            census.CheckFit(rows, row);
            foreach ((int column, string? heading) in layout.Populations)
            {
                RowProblem? problem = null;
                double population = cells.NumberOrPercentage(rows, row, column, ref problem);
                if ((problem?.Note ?? (population < 0 ? "the population is negative" : null)) is { } fault)
                {
                    throw new UsageException($"line {rows.Line(row)}: {fault}");
                }

                Add(
                    rows.Line(row),
                    heading is null ? TextsIn(keys) : [heading, .. TextsIn(keys)],
                    TextsIn(unshared),
                    population,
                    translators
                );
            }
        }
    }

    private void Add(long line, string[] written, string[] others, double population, CensusLabels[] translators)
    {
        string[] labels =
        [
            .. written.Zip(translators, (label, translator) => translator.Translate(label, line)).OfType<string>(),
        ];
        if (labels.Length < written.Length)
        {
            _sample.Terminal.Tell(NoticeCode.RowsLeftOut, $"left out the part of {_name} that lies in no band");
            return;
        }

        _cells.TryAdd(KeyOf(labels), string.Join(" / ", labels));
        _rows.Add(
            new(line, _cells[KeyOf(labels)], labels, population)
            {
                Written = KeyOf([.. written, .. others]),
                Kind = labels.Max(label => TotalWords.KindOf(label)),
                SaysTotalElsewhere = Array.Exists(others, label => TotalWords.KindOf(label) is LabelKind.Total),
            }
        );
    }

    /// <summary>
    /// A cell's first line, its labels in the sample's columns and then in the census's own, and how many it holds.
    /// </summary>
    public sealed record Cell(long Line, string[] Labels, double Population);

    private sealed record CensusRow(long Line, string Cell, string[] Labels, double Population)
    {
        /// <summary>The key of all its labels, before any went into a band.</summary>
        public required string Written { get; init; }

        /// <summary>What its labels suggest.</summary>
        public LabelKind Kind { get; init; }

        /// <summary>Whether it is named as a total in a column that the sample lacks.</summary>
        public bool SaysTotalElsewhere { get; init; }
    }
}
