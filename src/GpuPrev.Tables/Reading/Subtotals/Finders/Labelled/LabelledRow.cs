namespace GpuPrev.Tables.Reading;

internal enum Verdict
{
    Ordinary,

    /// <summary>It is the sum of other rows.</summary>
    Total,

    /// <summary>It is named as a total, but the table has no parts of it.</summary>
    WithoutParts,

    /// <summary>Its parts count each person several times, so it is kept and they are not.</summary>
    StandsForParts,

    /// <summary>It looks like a total, and the sums do not agree.</summary>
    Doubtful,

    /// <summary>Its label and its size are those of a total, though its sums are far off.</summary>
    Suspect,
}

/// <summary>A row whose labels suggest a total, and the evidence of the sums.</summary>
internal sealed class LabelledRow(SeenRow row, string name)
{
    public long Line { get; } = row.Line;

    public string Name => name;

    /// <summary>What it says in the columns that it may sum over.</summary>
    public required string OpenLabels { get; init; }

    public required Hint[] Hints { get; init; }

    public PartSum Own { get; } = row.Sum;

    public RowMarks Marks { get; } = row.Marks;

    /// <summary>Whether it is a total unless the sums say otherwise, rather than only if they say so.</summary>
    public bool IsNamedTotal { get; set; } = row.Marks.Kind == LabelKind.Total;

    /// <summary>The most rows that were found to add up to it exactly.</summary>
    public long ExactParts { get; set; }

    /// <summary>The largest sum of rows that surely belong under it.</summary>
    public PartSum Parts { get; set; }

    /// <summary>The largest sum of rows that might.</summary>
    public PartSum PossibleParts { get; set; }

    public bool IsConfirmed => ExactParts >= (IsNamedTotal ? 1 : 2);

    public bool IsNearItsParts => Parts.Parts > 1 && IsNear(Parts);

    /// <summary>Whether its parts have clearly more persons than it has, and so must overlap.</summary>
    public bool IsExceededByParts => IsNamedTotal && !Own.IsIncomplete && Parts.Counts.Tested > 1.1 * Own.Counts.Tested;

    /// <summary>Whether its parts have under half of its persons, as where a breakdown was not recorded.</summary>
    public bool OutnumbersParts =>
        IsNamedTotal && !Own.IsIncomplete && Parts.Parts > 0 && 2 * Parts.Counts.Tested < Own.Counts.Tested;

    /// <param name="mayStandForParts">Whether it and its parts would go into one plain sum.</param>
    public Verdict Judge(bool mayStandForParts)
    {
        if (IsNamedTotal && mayStandForParts && IsRepeatedByParts())
        {
            return Verdict.StandsForParts;
        }

        if (IsConfirmed)
        {
            return Verdict.Total;
        }

        if (Own is { Counts.Tested: 0, IsIncomplete: false })
        {
            return Verdict.Ordinary;
        }

        if (!IsNamedTotal)
        {
            bool isLarge =
                Marks.Kind == LabelKind.Hint && Parts.Parts > 1 && 2 * Own.Counts.Tested >= Parts.Counts.Tested;
            Verdict otherwise = isLarge ? Verdict.Suspect : Verdict.Ordinary;
            return IsNearItsParts ? Verdict.Doubtful : otherwise;
        }

        if (Parts.Parts == 0)
        {
            return PossibleParts.Parts > 1 && IsNear(PossibleParts) ? Verdict.Doubtful : Verdict.WithoutParts;
        }

        // The positives may differ by a rounding, where they were worked out from percentages.
        bool hasSamePersons = Parts.Counts.Tested == Own.Counts.Tested;
        bool hidesDifference = Own.IsIncomplete || (Parts.IsIncomplete && Parts.Counts.Tested <= Own.Counts.Tested);
        return hasSamePersons || hidesDifference ? Verdict.Total : Verdict.Doubtful;
    }

    private bool IsRepeatedByParts()
    {
        long times = Own.Counts.Tested == 0 ? 0 : Parts.Counts.Tested / Own.Counts.Tested;
        var multiple = new Counts(times * Own.Counts.Positive, times * Own.Counts.Tested);
        return times > 1 && Parts.Parts >= 2 * times && Parts.Counts == multiple;
    }

    /// <summary>A total often includes a few persons whose label is unknown, and counts may be rounded.</summary>
    private bool IsNear(PartSum sum) =>
        sum.Counts.IsWithin(0.1, Own.Counts) && sum.Counts.Tested <= (1.03 * Own.Counts.Tested) + 1;
}
