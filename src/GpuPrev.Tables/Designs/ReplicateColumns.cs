using System.IO.Enumeration;
using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>Reads each row's replicate weights.</summary>
internal sealed class ReplicateColumns
{
    private readonly double[] _weights;

    private ReplicateColumns(TableReader table, DesignSettings design)
    {
        int weight = table.Column("weight", design.Weight!);
        Columns =
        [
            .. design.Replicates.SelectMany(name => Matching(table, name)).Distinct().Where(column => column != weight),
        ];
        Require.That(Columns.Length > 1, $"{Setting("replicates")} needs at least two columns besides the weight");
        _weights = new double[Columns.Length];
        Replication = new(
            design.ReplicateType.GetValueOrDefault(),
            Columns.Length,
            design.FayCoefficient.GetValueOrDefault()
        )
        {
            StatedScale = design.ReplicateScale,
            StatedDegreesOfFreedom = design.DegreesOfFreedom,
        };
        string[] names = Array.ConvertAll(Columns, table.Headings.Describe);
        table.Terminal.Tell(
            NoticeCode.ColumnsFound,
            $"replicate weights: {names.Length} columns, from {names[0]} to {names[^1]}"
        );
        table.Context.Add(OfOmitted(table, weight));
    }

    public int[] Columns { get; }

    public Replication Replication { get; }

    /// <summary>Null if the design has none.</summary>
    public static ReplicateColumns? Of(TableReader table, DesignSettings design) =>
        design.Replicates.Count == 0 ? null : new(table, design);

    /// <summary>Refuses settings that contradict each other.</summary>
    public static void Check(DesignSettings design)
    {
        SettingList.CheckLimits(design);
        if (design.Replicates.Count == 0)
        {
            UsageException.ThrowIfGiven(
                $"needs {Setting("replicates")}",
                ("replicate-type", design.ReplicateType),
                ("fay", design.FayCoefficient),
                ("replicate-scale", design.ReplicateScale),
                ("df", design.DegreesOfFreedom)
            );
            return;
        }

        UsageException.ThrowIfGiven(
            $"cannot be given with {Setting("replicates")}, which take its place",
            ("strata", design.Strata),
            ("cluster", design.Cluster),
            ("fpc", design.FinitePopulation)
        );
        Require.That(
            design.Weight is not null,
            $"{Setting("replicates")} needs {Setting("weight")}, the weight in the full sample"
        );
        Require.That(design.ReplicateType is not null, $"{Setting("replicates")} needs {Setting("replicate-type")}");
        bool isFay = design.ReplicateType == ReplicateType.Fay;
        Require.That(
            isFay || design.FayCoefficient is null,
            $"{Setting("fay")} needs {Setting("replicate-type", "fay")}"
        );
        Require.That(
            !isFay || design.FayCoefficient < 1 || design.ReplicateScale is not null,
            $"{Setting("replicate-type", "fay")} needs a coefficient below 1, as in {Setting("fay", "0.3")}"
        );
    }

    /// <summary>They last until the next row's are read. A weight may be negative, as after some calibrations.</summary>
    public ReadOnlySpan<double> Read(CellReader cells, RowChunk rows, int row)
    {
        RowProblem? problem = null;
        for (int replicate = 0; replicate < Columns.Length; replicate++)
        {
            _weights[replicate] = cells.Number(rows, row, Columns[replicate], ref problem);
        }

        return problem is null
            ? _weights
            : throw new UsageException(
                $"line {rows.Line(row)}: {problem.Note}, though the row has a weight; every replicate weight is needed, even if it is 0"
            );
    }

    /// <summary>A pattern such as rw1* takes only a part of the series.</summary>
    private Notice? OfOmitted(TableReader table, int weight)
    {
        string stem = DesignNames.WithoutNumber(table.Header[Columns[0]]);
        bool IsOfSeries(int column) =>
            table.Header[column] != stem && DesignNames.WithoutNumber(table.Header[column]) == stem;

        int[] omitted = [.. Enumerable.Range(0, table.Header.Length).Except([weight, .. Columns]).Where(IsOfSeries)];
        return omitted.Length == 0 || omitted.Any(table.IsUndoubted)
            ? null
            : Notice.Doubt(
                NoticeCode.PossibleWrongColumn,
                $"{Setting("replicates")} leaves out {Wording.Quoted(omitted.Select(column => table.Header[column]))}; "
                    + $"{new Alternative("they are replicates too", Setting("replicates", stem + "*"))}; {table.Headings.NoDoubt(omitted[0], "not")}",
                ("column", table.Header[omitted[0]])
            );
    }

    private static int[] Matching(TableReader table, string name)
    {
        if (!name.AsSpan().ContainsAny('*', '?'))
        {
            return [table.Column("replicates", name)];
        }

        int[] columns =
        [
            .. Enumerable
                .Range(0, table.Header.Length)
                .Where(column => FileSystemName.MatchesSimpleExpression(name, table.Header[column])),
        ];
        return columns.Length > 0
            ? columns
            : throw new UsageException(
                $"{Setting("replicates", name)}: no column has such a name; they are {table.Headings.List()}"
            );
    }
}
