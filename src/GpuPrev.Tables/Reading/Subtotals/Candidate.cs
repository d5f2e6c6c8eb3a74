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
}

/// <summary>A row whose labels suggest a total, and the evidence of the sums.</summary>
internal sealed class Candidate(SeenRow row, string name)
{
    public long Line { get; } = row.Line;

    public string Name => name;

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
            return Parts.Parts > 2 && IsNear(Parts) ? Verdict.Doubtful : Verdict.Ordinary;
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

    /// <summary>A total often includes a few persons whose label is unknown.</summary>
    private bool IsNear(PartSum sum)
    {
        static bool Within(long part, long whole) => part <= whole && part >= (0.9 * whole) - 1;
        return Within(sum.Counts.Tested, Own.Counts.Tested) && Within(sum.Counts.Positive, Own.Counts.Positive);
    }
}
