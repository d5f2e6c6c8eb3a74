namespace GpuPrev.Tables.Reading;

/// <summary>What is known of a column besides its name and its cells.</summary>
internal sealed record ColumnFacts
{
    public static ColumnFacts None { get; } = new();

    /// <summary>For counts that we have worked out.</summary>
    public static ColumnFacts OfCounts { get; } = new() { Type = new(typeof(long)) };

    /// <summary>
    /// How its numbers are written, if the rest of the table has no bearing on that: they were stored as numbers, or come
    /// from another file.
    /// </summary>
    public Lazy<NumberStyle>? Style { get; init; }

    public StoredType? Type { get; init; }

    public ValueLabels? Labels { get; init; }

    /// <summary>The order of its labels, if they have one of their own, as bands do.</summary>
    public IComparer<string>? Order { get; init; }

    /// <summary>The bands into which its values were put.</summary>
    public IBands? Bands { get; init; }

    /// <summary>Whether a file was joined by it.</summary>
    public bool IsKey { get; init; }

    /// <summary>Whether the file says that its rows are weighted by this column.</summary>
    public bool IsWeight { get; init; }

    /// <summary>What the cells show for a label or a code that the user has written.</summary>
    public string AsShown(string text) => Labels?.AsShown(text) ?? text;
}
