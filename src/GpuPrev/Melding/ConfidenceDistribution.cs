namespace GpuPrev.Melding;

/// <summary>Offset + Scale · Beta(A, B), whose quantiles are a proportion's confidence limits on one side.</summary>
internal readonly record struct ConfidenceDistribution(double A, double B, double Offset, double Scale)
{
    /// <summary>That of one less the proportion, for the other side.</summary>
    public ConfidenceDistribution Mirrored => new(B, A, Math.Max(1 - Offset - Scale, 0), Scale);

    /// <summary>Beta(k, n - k + 1), which gives Clopper and Pearson's lower limits.</summary>
    public static ConfidenceDistribution Lower(double count, double total) =>
        count > 0 ? new(count, total - count + 1, Offset: 0, Scale: 1) : new(1, 1, Offset: 0, Scale: 0);

    /// <summary>A validation study has one for each side. Anything else stands for itself on both.</summary>
    public static ConfidenceDistribution Lower(Proportion accuracy) =>
        accuracy.StudySize > 0 ? Lower(accuracy.A - 1, accuracy.StudySize) : Itself(accuracy);

    public static ConfidenceDistribution Upper(Proportion accuracy) =>
        accuracy.StudySize > 0 ? Lower(accuracy.B - 1, accuracy.StudySize).Mirrored : Itself(accuracy);

    private static ConfidenceDistribution Itself(Proportion accuracy) =>
        new(accuracy.A, accuracy.B, accuracy.Low, accuracy.High - accuracy.Low);
}
