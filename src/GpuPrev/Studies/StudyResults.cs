using GpuPrev.Studies;

namespace GpuPrev;

/// <summary>What a study found.</summary>
public sealed class StudyResults
{
    internal StudyResults(StudyTally tally, IReadOnlyList<StudyTable> tables)
    {
        Tally = tally;
        Tables = tables;
    }

    /// <summary>Each method's performance at each level, averaged over the parameter sets.</summary>
    public IReadOnlyList<MethodPerformance> Summary => Tally.Summary;

    /// <summary>The detailed tables, named as the tool's files are.</summary>
    public IReadOnlyList<StudyTable> Tables { get; }

    internal StudyTally Tally { get; }
}

/// <summary>How one method did at one level.</summary>
public sealed record MethodPerformance
{
    internal MethodPerformance() { }

    /// <summary>The method.</summary>
    public Method Method { get; internal init; }

    /// <summary>The nominal level.</summary>
    public double Level { get; internal init; }

    /// <summary>The share of intervals that held the true prevalence.</summary>
    public double Coverage { get; internal init; }

    /// <summary>Its Monte Carlo error, including that of drawing the parameter sets where they are random.</summary>
    public double CoverageError { get; internal init; }

    /// <summary>The intervals' mean length.</summary>
    public double MeanLength { get; internal init; }

    /// <summary>Its Monte Carlo error.</summary>
    public double LengthError { get; internal init; }

    /// <summary>How many data sets' chains did not converge. They are counted in the other figures.</summary>
    public long NotConverged { get; internal init; }
}

/// <summary>A table of results.</summary>
public sealed class StudyTable
{
    internal StudyTable(string name, string layout, IEnumerable<object?[]> rows)
    {
        Name = name;
        Layout = layout;
        Cells = rows;
    }

    /// <summary>The table's name, such as "sets".</summary>
    public string Name { get; }

    /// <summary>The columns' names.</summary>
    public IReadOnlyList<string> Columns => [.. Layout.Split(' ').Select(name => name.TrimEnd(':', '%'))];

    /// <summary>The rows, made as they are read. A cell is a string, a number or null.</summary>
    public IEnumerable<IReadOnlyList<object?>> Rows => Cells;

    /// <summary>The names, with a colon after each text column and a percent sign after each proportion.</summary>
    internal string Layout { get; }

    internal IEnumerable<object?[]> Cells { get; }
}
