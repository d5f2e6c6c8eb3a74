using GpuPrev.Backends;
using GpuPrev.Estimation;

namespace GpuPrev.Tables;

/// <summary>One thread's rows on their way through <c>estimate</c>: text, surveys, results, encoded output.</summary>
internal sealed class ScoredChunk(SurveyTable table, EstimateOptions options, int capacity)
{
    private readonly RowProblem?[] _problems = new RowProblem?[capacity];

    public RowChunk Rows { get; } = new();

    public Survey[] Surveys { get; } = new Survey[capacity];

    public Estimate[] Results { get; } = new Estimate[capacity * options.ResultsPerSurvey];

    public Dictionary<int, Draws> Draws { get; } = [];

    public RowBlock? Block { get; set; }

    public StatusCounts Counts { get; } = new(log: null);

    public Span<Estimate> ResultsOf(int row) =>
        Results.AsSpan(row * options.ResultsPerSurvey, options.ResultsPerSurvey);

    public void Parse()
    {
        for (int row = 0; row < Rows.Count; row++)
        {
            Surveys[row] = table.Read(Rows, row, out _problems[row]);
        }
    }

    public void Score(Worker worker, bool keepsDraws)
    {
        Parse();
        Draws.Clear();
        Scorer.Score(
            worker,
            options,
            Surveys.AsMemory(0, Rows.Count),
            Results,
            keepsDraws ? (row, draws) => Draws[row] = draws : null
        );
        NoticeList ofTable = table.Table.Context.Notices;
        for (int row = 0; row < Rows.Count; row++)
        {
            if (_problems[row] is not null || !ofTable.IsEmpty)
            {
                foreach (ref Estimate result in ResultsOf(row))
                {
                    result = (_problems[row]?.ApplyTo(result) ?? result).With(ofTable);
                }
            }
        }
    }
}
