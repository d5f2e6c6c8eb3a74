namespace GpuPrev;

/// <summary>
/// What a notice is about. Shards store these by name, and programs read them, so none may be renamed. The manual's page
/// of notices has a line for each.
/// </summary>
internal enum NoticeCode
{
    /// <summary>From a shard of format 1 or 2, which kept only the words.</summary>
    Stored,

    // Rows that have no result.
    NoneTested,
    ImpossibleCounts,
    MethodUnsuitable,
    BlankCell,
    MissingCell,
    BadCell,
    NoAnswer,

    // The test.
    OutsideRange,
    Mirrored,
    TestConflict,
    WeakTest,
    TestUncertaintyIgnored,
    TestsDiffer,

    // Methods and priors.
    NoWidth,
    FewEvents,
    PriorConflict,
    RestsOnPrior,
    NoUpperLimit,
    OtherMethodUsed,
    PoolSizesDisagree,

    // Chains.
    NotConverged,
    Diverged,
    ImpreciseLimit,

    // Totals and designs.
    WeightWithoutData,
    SettingUnused,
    QuickerSolver,
    ThinDomain,
    NoVariance,
    VarianceRaised,
    LonelyStratum,
    StratumWithoutResults,
    ExtremeWeights,
    HeavyClusters,
    PatchyDisease,
    SmallCensusCells,
    EmptyCensusCells,
    CensusMismatch,
    PossibleWaves,
    ReplicatesMisfit,
    StandardGroupLacking,
    UnevenPools,

    // Models.
    RestsOnShape,
    TwoExplanations,
    NoClearSign,
    PulledByModel,
    ModelMisfit,
    Predicted,
    Extrapolated,
    WeightsOutsideModel,
    OnlySampledGroups,
    TimesMayWrap,
    Unidentified,
    ReversedTest,

    // The reading of a table.
    TotalRow,
    PossibleTotal,
    PossiblePools,
    PossibleFrequencies,
    PossibleWeights,
    PossibleClusters,
    PossibleSetting,
    PossibleProportions,
    PossibleWrongColumn,
    UntestedCounted,
    BlanksMayBeNegative,
    RoundedCount,
    RowsLeftOut,
    UnknownLabel,
    UnmatchedRows,
    ResultsShared,
    ValueNeverSeen,
    Excluded,

    // How a table was read. These touch no one result.
    ColumnsFound,
    SheetChosen,
    EncodingGuessed,
    NestedColumns,
    LinesSkipped,
    ThousandsMark,
    FootnoteMarks,
    SpellingsJoined,
    UnnamedGroup,
    WithoutResult,
    TotalsLeftOut,
    TotalKept,
    CensusAddedUp,
    CensusCoversPart,
    NeighboursMismatch,
    AveragedOver,
    WeightsAssumed,
    ReferenceChosen,
    DataSummary,
    RowFlow,
    KeysMatched,
    ColumnsRenamed,
    ColumnsDropped,

    // Plans.
    PlanDetail,

    // The output.
    FlaggedResults,
    NoRows,
    ColumnsLacking,
    TotalsFile,
    SpecialText,
    MapMismatch,

    // The run.
    Information,
    Resumed,
    OtherRelease,
    GpuUnused,
    BackendChosen,
    Disagrees,
    WrongCall,
    Failed,
}

internal static class NoticeCodes
{
    /// <summary>Whether it is about a row's counts as they were read, and so about any sum of them too.</summary>
    public static bool ConcernsCounts(this NoticeCode code) =>
        code
            is NoticeCode.PossibleTotal
                or NoticeCode.PossiblePools
                or NoticeCode.PossibleFrequencies
                or NoticeCode.PossibleWeights
                or NoticeCode.PossibleClusters
                or NoticeCode.PossibleProportions
                or NoticeCode.PossibleWrongColumn
                or NoticeCode.UntestedCounted
                or NoticeCode.BlanksMayBeNegative
                or NoticeCode.RoundedCount
                or NoticeCode.RowsLeftOut
                or NoticeCode.UnmatchedRows
                or NoticeCode.ResultsShared
                or NoticeCode.ValueNeverSeen;
}
