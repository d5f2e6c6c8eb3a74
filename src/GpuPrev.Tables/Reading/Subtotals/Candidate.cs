namespace GpuPrev.Tables.Reading;

/// <summary>Why some rows may count persons whom other rows count too.</summary>
internal enum Evidence
{
    /// <summary>They are a second table, under a title of its own.</summary>
    SecondTable,

    /// <summary>They are labelled as totals, and their parts add up to them.</summary>
    LabelledAndSumsAgree,

    /// <summary>They are labelled as totals, and their parts add up to something else.</summary>
    LabelledButSumsDiffer,

    /// <summary>A label and a size suggest a total, though the sums are far off.</summary>
    LabelledAndLarge,

    /// <summary>They are labelled as totals, and no rows are their parts.</summary>
    LabelledWithoutParts,

    /// <summary>They are the parts of a total, and count each of its persons several times.</summary>
    PartsRepeatTotal,

    /// <summary>They are the parts of a total, and have far more persons than it has, or far fewer.</summary>
    PartsFarFromTotal,

    /// <summary>They break down the persons of another breakdown, which is plainly the one to keep.</summary>
    SecondBreakdown,

    /// <summary>They seem to do so, but either breakdown could be the one to keep.</summary>
    RivalBreakdown,

    /// <summary>Their ages cover those of other rows, which add up to them.</summary>
    WideAgesAndSumsAgree,
    WideAgesButSumsDiffer,

    /// <summary>Only their counts suggest totals, but too often for chance.</summary>
    SumsAgreeBeyondChance,

    /// <summary>Only their counts suggest totals, which may be chance.</summary>
    SumsAgree,

    /// <summary>They are a run of rows with as many tested as an earlier run.</summary>
    RepeatedRun,
}

/// <summary>Some rows that may count persons twice. <see cref="Decisions"/> says what becomes of them.</summary>
/// <param name="Evidence">Why they may.</param>
/// <param name="Lines">Their lines.</param>
internal sealed record Candidate(Evidence Evidence, long[] Lines)
{
    private const int MostListed = 12;

    /// <summary>What was seen, for a question or a doubt.</summary>
    public string Observation { get; init; } = "";

    /// <summary>What to say if they are left out.</summary>
    public string IfLeftOut { get; init; } = "";

    /// <summary>Such as "lines 4, 9".</summary>
    public static string Name(IEnumerable<long> lines)
    {
        string[] numbers = [.. lines.Order().Select(line => Text.Of($"{line}"))];
        return $"{(numbers.Length == 1 ? "line" : "lines")} {Text.Some(numbers, MostListed)}";
    }

    /// <param name="evidence">Why they may.</param>
    /// <param name="lines">Their lines.</param>
    /// <param name="reason">Why they are left out, if they are.</param>
    public static Candidate Of(Evidence evidence, long[] lines, string reason) =>
        new(evidence, lines) { IfLeftOut = $"left out {Name(lines)}, {reason}" };
}
