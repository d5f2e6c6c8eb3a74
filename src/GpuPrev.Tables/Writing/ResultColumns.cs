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
        block.Numbers(result.Value, result.Lower, result.Upper, result.Apparent, result.Unclipped);
        block.Word(Statuses[(int)result.Status], StatusBytes[(int)result.Status]);
        block.Text(result.Note);
        if (hasPosterior)
        {
            PosteriorSummary? posterior = result.Posterior;
            block.Numbers(
                posterior?.StandardDeviation ?? double.NaN,
                posterior?.Median ?? double.NaN,
                posterior?.ProbabilityZero ?? double.NaN,
                posterior?.ProbabilityAbove ?? double.NaN,
                posterior?.RHat ?? double.NaN,
                posterior?.EffectiveDraws ?? double.NaN,
                posterior?.MonteCarloError ?? double.NaN
            );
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
