namespace GpuPrev.Tables.Reading;

/// <summary>The columns that a job reads besides the counts.</summary>
internal sealed record WantedColumns
{
    /// <summary>Roles that are found by name.</summary>
    public string[] Detected { get; init; } = [];

    /// <summary>Roles that are read only from a column that the user has chosen.</summary>
    public string[] OnlyIfChosen { get; init; } = [];

    /// <summary>Roles that a flag has given one value for every row.</summary>
    public string[] Settled { get; init; } = [];

    /// <summary>The columns that other flags name.</summary>
    public IReadOnlyList<string> Reserved { get; init; } = [];

    /// <summary>Whether rows of counts are added up, as persons always are.</summary>
    public bool AddsUpCounts { get; init; }

    /// <summary>Whether the job could be given sampling weights and clusters.</summary>
    public bool TakesDesign { get; init; }

    /// <inheritdoc cref="ColumnRequest.KeepsExcluded"/>
    public bool KeepsExcluded { get; init; }

    /// <summary>Whether it could be given sampling weights, and its model takes clusters as a term.</summary>
    public bool HasModel { get; init; }

    public bool HasWeights { get; init; }

    public bool HasClusters { get; init; }

    /// <summary>Whether a model and a census do the work of sampling weights.</summary>
    public bool IsPostStratified { get; init; }

    /// <summary>The setting that says that a column, by its name, holds frequencies.</summary>
    public Func<string, Mention> ChoosingFrequencies { get; init; } = name => Setting("column", $"{Role.Count}={name}");

    public bool TakesPools => OnlyIfChosen.Contains(Role.PoolSize);

    /// <summary>Those that give Se and Sp, unless the job states them.</summary>
    public static WantedColumns OfTest(SurveyJob job, string?[] reserved)
    {
        string?[] settled =
        [
            job.Sensitivity is null ? null : Role.Sensitivity,
            job.Specificity is null ? null : Role.Specificity,
        ];
        return new()
        {
            Detected = [.. Role.AllFor(Role.Sensitivity), .. Role.AllFor(Role.Specificity)],
            Settled = [.. settled.OfType<string>()],
            Reserved = [.. reserved.OfType<string>()],
        };
    }

    /// <summary>The same, for a job that takes pools: by a column of sizes, or with one size stated.</summary>
    public WantedColumns WithPools(int? statedSize) =>
        this with
        {
            OnlyIfChosen = [Role.PoolSize],
            Settled = statedSize is null ? Settled : [.. Settled, Role.PoolSize],
        };

    /// <summary>A request for these, after some roles that give the counts.</summary>
    public ColumnRequest Request(TableInput input, string[] detected, string[] onlyIfChosen)
    {
        var request = new ColumnRequest(
            [.. input.Columns, .. Cutoff.ChoiceOfResult(input)],
            [.. detected, .. Detected],
            [.. OnlyIfChosen, .. onlyIfChosen]
        )
        {
            Reserved = Reserved,
            KeepsExcluded = KeepsExcluded,
        };
        foreach (string role in Settled)
        {
            request.Settle(Role.SettingOf(role), Role.AllFor(role));
        }

        return request;
    }
}
