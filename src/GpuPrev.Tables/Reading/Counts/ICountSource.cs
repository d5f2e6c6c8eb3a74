namespace GpuPrev.Tables.Reading;

/// <summary>The positives and the number tested, of one row or of several.</summary>
internal readonly record struct Counts(long Positive, long Tested)
{
    public static Counts operator +(Counts left, Counts right) =>
        new(left.Positive + right.Positive, left.Tested + right.Tested);

    public static Counts operator -(Counts left, Counts right) =>
        new(left.Positive - right.Positive, left.Tested - right.Tested);

    public override string ToString() => Text.Of($"{Positive}/{Tested}");
}

/// <summary>One way in which a table's rows give their counts.</summary>
internal interface ICountSource
{
    /// <summary>A count that cannot be read is zero, and <paramref name="problem"/> says why.</summary>
    Counts Read(RowChunk rows, int row, ref RowProblem? problem);

    /// <summary>Says, or throws, what could be known only after the last row.</summary>
    void Conclude() { }
}
