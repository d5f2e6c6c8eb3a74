namespace GpuPrev.Kernels.Regression;

/// <summary>
/// The places in a field's scratch. It has a record for each node, then one for each part, and then two arrays of edges.
/// </summary>
internal static class FieldScratch
{
    // A node: e, r and s as the elimination finds them, 1 / d, and x. Then the derivatives by e, r, s and x.
    public const int Excess = 0;
    public const int Pull = 1;
    public const int Ones = 2;
    public const int InversePivot = 3;
    public const int Value = 4;
    public const int ByExcess = 5;
    public const int ByPull = 6;
    public const int ByOnes = 7;
    public const int ByValue = 8;
    public const int NodeLength = 9;

    // A part: A, λ and G.
    public const int Variance = 0;
    public const int Multiplier = 1;
    public const int Slack = 2;
    public const int PartLength = 3;

    public static int Length(int nodes, int parts, int edges) =>
        (NodeLength * nodes) + (PartLength * parts) + (2 * edges);
}
