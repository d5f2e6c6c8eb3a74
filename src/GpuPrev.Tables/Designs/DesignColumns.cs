using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>Reads each row's weight, stratum and cluster.</summary>
internal sealed class DesignColumns
{
    private readonly TableReader _table;
    private readonly bool _mayBeBlank;
    private readonly MissingCodes _missing;
    private readonly int _weightColumn;
    private readonly int _sizeColumn;
    private readonly GroupIndex _strata;
    private readonly GroupIndex _units;

    public DesignColumns(TableReader table, DesignSettings design)
    {
        int ColumnOf(string setting, string? name) => name is null ? -1 : table.Column(setting, name);
        _table = table;
        _mayBeBlank = table.Input.LeavesOutBlanks;
        _missing = new(table.Input.Missing);
        _weightColumn = ColumnOf("weight", design.Weight);
        _sizeColumn = ColumnOf("fpc", design.FinitePopulation);
        int[] strata = table.Columns("strata", design.Strata);
        _strata = new(table, strata);

        // A cluster's name is a code, in which case and spacing may matter.
        LabelColumn[] cluster = design.Cluster is null
            ? []
            : [new(table, ColumnOf("cluster", design.Cluster)) { Spellings = Spellings.Keep }];
        _units = new([.. strata.Select(column => new LabelColumn(table, column)), .. cluster]);
        Labels = Array.ConvertAll(_units.Columns, column => column.Column);
        Figures = Array.FindAll([_weightColumn, _sizeColumn], column => column >= 0);
    }

    /// <summary>The columns of the strata and the clusters.</summary>
    public int[] Labels { get; }

    public int[] Figures { get; }

    /// <summary>Whether the row's stratum or cluster is not known.</summary>
    public bool IsUnplaced(RowChunk rows, int row) => BlankLabel(rows, row) is not null;

    /// <summary>For a row with no result, which needs no weight. Null if it has none.</summary>
    public double? WeightIfAny(CellReader cells, RowChunk rows, int row)
    {
        RowProblem? problem = null;
        double weight = _weightColumn < 0 ? 1 : cells.Number(rows, row, _weightColumn, ref problem);
        return problem is null && weight >= 0 ? weight : null;
    }

    /// <summary>The name of the row's stratum.</summary>
    public string StratumName(RowChunk rows, int row) =>
        string.Join(" / ", _strata.Columns.Select(column => rows[row, column.Column].Trim().ToString()));

    /// <summary>The weight of each of the row's persons. Null if it is blank, and the user has allowed that.</summary>
    public double? Weight(CellReader cells, RowChunk rows, int row)
    {
        if (_weightColumn < 0)
        {
            return 1;
        }

        RowProblem? problem = null;
        double weight = cells.Number(rows, row, _weightColumn, ref problem);
        return (problem?.Status, weight) switch
        {
            (Status.NoData, _) when _mayBeBlank => null,
            (Status.NoData, _) => throw new UsageException(
                $"line {rows.Line(row)}: {problem!.Note}, though the row has a result; "
                    + $"{Setting("missing", MissingCodes.Blank)} leaves such rows out"
            )
            {
                Remedy = [Setting("missing", MissingCodes.Blank)],
            },
            (Status.Invalid, _) => throw new UsageException($"line {rows.Line(row)}: {problem!.Note}"),
            (_, < 0) => throw new UsageException(
                $"line {rows.Line(row)}: the weight in column '{_table.Header[_weightColumn]}' is negative; "
                    + "correct it, or give 0 to leave the row out"
            ),
            _ => weight,
        };
    }

    /// <summary>The numbers of the row's stratum and unit. A new stratum is added to the sample.</summary>
    public (int Stratum, int Unit) Place(Sample sample, CellReader cells, RowChunk rows, int row)
    {
        if (BlankLabel(rows, row) is { } blank)
        {
            throw new UsageException(
                $"line {rows.Line(row)}: column '{_table.Header[blank]}' is blank{UnknownText(rows[row, blank])}, "
                    + $"and every person needs a stratum and a cluster; "
                    + $"if a blank repeats the label above, give {Setting("fill-down", _table.Headings.NameToChoose(blank))}"
            );
        }

        int stratum = _strata.Read(rows, row);
        double size = _sizeColumn < 0 ? double.PositiveInfinity : StratumSize(cells, rows, row);
        if (stratum == sample.Strata.Count)
        {
            sample.Strata.Add(new(string.Join(" / ", _strata.LabelsOf(stratum))) { Size = size });
        }

        return size == sample.Strata[stratum].Size
            ? (stratum, sample.IsClustered ? _units.Read(rows, row) : stratum)
            : throw new UsageException(
                Text.Of(
                    $"line {rows.Line(row)}: column '{_table.Header[_sizeColumn]}' has {size}, but {sample.Strata[stratum].Size} earlier in the same stratum; {Setting("fpc")} needs one figure for each"
                )
            );
    }

    public void Conclude() => _strata.Conclude();

    private static string UnknownText(ReadOnlySpan<char> cell) =>
        cell.IsWhiteSpace() ? "" : $" or unknown ({Wording.Quoted(cell.Trim().ToString())})";

    private int? BlankLabel(RowChunk rows, int row)
    {
        foreach (int column in Labels)
        {
            if (UnknownLabels.Contains(rows[row, column], _missing))
            {
                return column;
            }
        }

        return null;
    }

    private double StratumSize(CellReader cells, RowChunk rows, int row)
    {
        RowProblem? problem = null;
        double size = cells.NumberOrPercentage(rows, row, _sizeColumn, ref problem);
        return problem is null && size > 0
            ? size
            : throw new UsageException(
                $"line {rows.Line(row)}: "
                    + $"{problem?.Note ?? $"column '{_table.Header[_sizeColumn]}' must be above zero"}; "
                    + $"{Setting("fpc")} needs it on every row"
            );
    }
}
