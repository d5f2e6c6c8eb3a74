using static GpuPrev.Tables.Reading.Decision;

namespace GpuPrev.Tables.Reading;

internal enum Decision
{
    /// <summary>The rows count, and the user is told of them.</summary>
    Keep,

    /// <summary>The rows count, and the results that they go into are doubtful.</summary>
    Doubt,

    /// <summary>The job stops, and offers both readings.</summary>
    Ask,
    LeaveOut,
}

/// <summary>What becomes of a candidate.</summary>
/// <param name="ByDefault">The decision, unless the user has said to drop or to keep.</param>
/// <param name="WhenDropping">The decision if the user has said to drop whatever looks like a total.</param>
/// <param name="Dropping">What dropping does, in words that follow "it".</param>
internal sealed record Decisions(
    Decision ByDefault,
    Decision WhenDropping = LeaveOut,
    string Dropping = "leaves such rows out"
)
{
    /// <summary>When dropping is right, in words that follow "if".</summary>
    public string Condition { get; init; } = "persons are counted twice";

    public static Decisions For(Evidence evidence) =>
        evidence switch
        {
            Evidence.SecondTable => new(Ask, Dropping: "keeps only the first"),
            Evidence.LabelledAndSumsAgree => new(LeaveOut),
            Evidence.LabelledButSumsDiffer => new(Ask),
            Evidence.LabelledAndLarge => new(Doubt, WhenDropping: Doubt),
            Evidence.LabelledWithoutParts => new(Keep, WhenDropping: Keep),
            Evidence.PartsRepeatTotal => new(LeaveOut),
            Evidence.PartsFarFromTotal => new(Ask, Dropping: "takes it in place of its parts"),
            Evidence.SecondBreakdown => new(LeaveOut),
            Evidence.RivalBreakdown => new(Ask, Dropping: "keeps only the fullest breakdown"),
            Evidence.WideAgesAndSumsAgree => new(LeaveOut),
            Evidence.WideAgesButSumsDiffer => new(Ask),
            Evidence.SumsAgreeBeyondChance => new(Ask),
            Evidence.SumsAgree => new(Doubt) { Condition = "it is their total" },
            Evidence.RepeatedRun => new(Doubt, Dropping: "keeps only the first breakdown"),
            _ => throw new ArgumentOutOfRangeException(nameof(evidence)),
        };
}
