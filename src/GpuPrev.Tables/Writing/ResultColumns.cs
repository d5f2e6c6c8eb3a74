namespace GpuPrev.Tables.Writing;

/// <summary>The columns in which an <see cref="Estimate"/> is written.</summary>
internal sealed class ResultColumns(bool hasPosterior, bool hasPValue, bool hasOneSidedPValue)
{
    private static readonly string[] Methods = Array.ConvertAll(Enum.GetValues<Method>(), Text.Name);
    private static readonly string[] Statuses = Array.ConvertAll(Enum.GetValues<Status>(), Text.Name);
    private static readonly byte[][] MethodBytes = Array.ConvertAll(Methods, System.Text.Encoding.ASCII.GetBytes);
    private static readonly byte[][] StatusBytes = Array.ConvertAll(Statuses, System.Text.Encoding.ASCII.GetBytes);

    public Column[] Columns { get; } =
        Column.List(
            "method: estimate% lower% upper% apparent% unclipped% status: note:"
                + (hasPosterior ? " sd% median% prob_zero% prob_above% rhat ess mcse%" : "")
                + (hasPValue ? " p_value" : "")
                + (hasOneSidedPValue ? " p_one_sided" : "")
        );

    /// <summary>Adds the result to the block's open row.</summary>
    public void Write(RowBlock block, in Estimate result)
    {
        block.Word(Methods[(int)result.Method], MethodBytes[(int)result.Method]);
        block.Number(result.Value);
        block.Number(result.Lower);
        block.Number(result.Upper);
        block.Number(result.Apparent);
        block.Number(result.Unclipped);
        block.Word(Statuses[(int)result.Status], StatusBytes[(int)result.Status]);
        block.Text(result.Note);
        if (hasPosterior)
        {
            PosteriorSummary? posterior = result.Posterior;
            block.Number(posterior?.StandardDeviation ?? double.NaN);
            block.Number(posterior?.Median ?? double.NaN);
            block.Number(posterior?.ProbabilityZero ?? double.NaN);
            block.Number(posterior?.ProbabilityAbove ?? double.NaN);
            block.Number(posterior?.RHat ?? double.NaN);
            block.Number(posterior?.EffectiveDraws ?? double.NaN);
            block.Number(posterior?.MonteCarloError ?? double.NaN);
        }

        if (hasPValue)
        {
            block.Number(result.PValue);
        }

        if (hasOneSidedPValue)
        {
            block.Number(result.OneSidedPValue);
        }
    }
}
