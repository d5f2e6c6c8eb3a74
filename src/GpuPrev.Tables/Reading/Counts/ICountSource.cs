namespace GpuPrev.Tables.Reading;

/// <summary>The positives and the number tested, of one row or of several.</summary>
internal readonly record struct Counts(long Positive, long Tested)
{
    /// <summary>Whether both counts differ from another's by no more than a share of it, and one person.</summary>
    public bool IsWithin(double share, Counts other) =>
        Math.Abs(Positive - other.Positive) <= (share * other.Positive) + 1
        && Math.Abs(Tested - other.Tested) <= (share * other.Tested) + 1;

    public static Counts operator +(Counts left, Counts right) =>
        new(left.Positive + right.Positive, left.Tested + right.Tested);

    public static Counts operator -(Counts left, Counts right) =>
        new(left.Positive - right.Positive, left.Tested - right.Tested);

    public string InWords() => Text.Of($"{Positive} of {Tested} positive");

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
