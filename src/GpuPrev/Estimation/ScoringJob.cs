namespace GpuPrev.Estimation;

/// <summary>One method's share of a chunk.</summary>
internal sealed record ScoringJob(
    Method Method,
    EstimateOptions Options,
    ReadOnlyMemory<Survey> Surveys,
    Memory<Estimate> Results,
    int Position
)
{
    private readonly int _width = Options.ResultsPerSurvey;

    /// <summary>The rows to score, in any order.</summary>
    public Memory<int> Rows { get; init; }

    public ref Estimate Result(int row) => ref Results.Span[(row * _width) + Position];

    /// <summary>For the reference, which has no batches.</summary>
    public void ScoreOneByOne(Func<Survey, Estimate> score, CancellationToken cancellation)
    {
        foreach (int row in Rows.Span)
        {
            cancellation.ThrowIfCancellationRequested();
            Result(row) = score(Surveys.Span[row]);
        }
    }

    public double Alpha(in Survey survey) => Options.Alpha(survey.Level ?? Options.Level);

    public bool WantsShortest => Options.WantsShortest;

    public bool WantsPValue => Options.NullPrevalence is not null && Method.IsExact();
}
