namespace GpuPrev.Tests.Estimation;

public class ProgressTests
{
    private static readonly RegressionCell[] Cells =
    [
        new(9, 100, new Dictionary<string, string> { ["sex"] = "F" }),
        new(14, 90, new Dictionary<string, string> { ["sex"] = "M" }),
    ];

    private static readonly ResultPattern[] Patterns =
    [
        new([true, true], 30),
        new([true, false], 6),
        new([false, true], 4),
        new([false, false], 90),
    ];

    [Theory]
    [InlineData("regress", Backend.Cpu)]
    [InlineData("regress", Backend.Reference)]
    [InlineData("multitest", Backend.Cpu)]
    [InlineData("multitest", Backend.Reference)]
    public void A_fit_reports_its_progress_and_can_be_cancelled(string model, Backend backend)
    {
        List<long> steps = [];
        Fit(model, backend, new Listener(steps.Add), CancellationToken.None);
        Assert.NotEmpty(steps);
        Assert.Equal(steps.Distinct().Order(), steps);

        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Fit(model, backend, new Listener(_ => source.Cancel()), source.Token)
        );
    }

    private static object Fit(
        string model,
        Backend backend,
        IProgress<long> progress,
        CancellationToken cancellation
    ) =>
        model == "regress"
            ? Prevalence.Regress(
                Cells,
                0.9,
                0.99,
                new()
                {
                    Model = "sex",
                    Backend = backend,
                    EffectiveDraws = 200,
                },
                progress: progress,
                cancellation: cancellation
            )
            : Prevalence.FitTests(
                Patterns,
                [new("a") { Specificity = 1 }, new("b") { Specificity = 1 }],
                new() { Backend = backend, EffectiveDraws = 200 },
                progress,
                cancellation
            );

    private sealed class Listener(Action<long> hear) : IProgress<long>
    {
        public void Report(long value) => hear(value);
    }
}
