namespace GpuPrev.Tables.Reading;

/// <summary>One column of a Stata, SPSS or SAS file. Its texts are bytes until the file's encoding is known.</summary>
internal sealed class Variable
{
    public required byte[] Name { get; set; }

    /// <summary>Where its value lies in a record.</summary>
    public required int Offset { get; init; }

    public required int Width { get; set; }

    public required bool IsText { get; init; }

    /// <summary>Whether its numbers have single precision, and so only about seven digits that mean anything.</summary>
    public bool IsSingle { get; init; }

    /// <summary>Whether the file says that its cases are weighted by this.</summary>
    public bool IsWeight { get; set; }

    public TimeUnit Time { get; set; }

    /// <summary>Variables may share one list.</summary>
    public IReadOnlyList<StoredLabel> Labels { get; set; } = [];

    /// <summary>The ranges of numbers that are declared to mean no data. A single code is a range of one.</summary>
    public List<(double Low, double High)> MissingNumbers { get; } = [];

    public List<byte[]> MissingTexts { get; } = [];
}

/// <summary>A value's label.</summary>
/// <param name="Number">The value, of a numeric variable.</param>
/// <param name="Text">The value, of any other.</param>
/// <param name="Label">The label.</param>
internal readonly record struct StoredLabel(double Number, byte[]? Text, byte[] Label);

/// <summary>A file of records that all have one length and one layout.</summary>
internal interface IRecordFile
{
    FileFormat Format { get; }

    IReadOnlyList<Variable> Variables { get; }

    int RecordLength { get; }

    /// <summary>Null if the file does not say.</summary>
    string? EncodingName { get; }

    /// <summary>How much has been read.</summary>
    double Share { get; }

    /// <summary>False at the end.</summary>
    bool ReadRecord(Span<byte> record);

    /// <summary>NaN for any of the format's own missing values.</summary>
    double NumberIn(ReadOnlySpan<byte> record, int variable);

    /// <summary>Without its padding. It lasts until the next is asked for.</summary>
    ReadOnlySpan<byte> TextIn(ReadOnlySpan<byte> record, int variable);
}
