namespace GpuPrev.Cli.Flags;

/// <summary>The test's figures.</summary>
internal static class TestFlags
{
    public static readonly Flag<Proportion?> Sensitivity = new(
        "--se",
        "VALUE",
        UserText.Accuracy,
        "Sensitivity: 0.9, 90%, 74/100, beta(25.6,1.4), uniform(0.7,0.9) or '84.4% (70.5-93.5)'."
    );

    public static readonly Flag<Proportion?> Specificity = new(
        "--sp",
        "VALUE",
        UserText.Accuracy,
        "Specificity, in the same notation."
    );

    public static Flag[] All => [Sensitivity, Specificity];
}
