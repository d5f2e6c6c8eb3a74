namespace GpuPrev.Tests.Estimation;

public class ApiTests
{
    private static readonly Survey[] ManySurveys = [.. Enumerable.Repeat(new Survey(4, 130, 0.5, 0.995), 50_000)];

    [Fact]
    public void The_default_method_follows_what_is_known_of_the_test() =>
        Assert.Equal(
            [Method.Blaker, Method.Bayes],
            Prevalence
                .EstimateAll([new(4, 130, 0.5, 0.995), new(4, 130, Proportion.FromCounts(50, 100), 0.995)])
                .Select(result => result.Method)
        );

    [Fact]
    public void A_stream_reads_only_a_little_ahead()
    {
        long read = 0;
        IEnumerable<Survey> Endless()
        {
            while (true)
            {
                yield return new(read++ % 100, 100, 0.9, 0.99);
            }
        }

        Assert.Equal(0.99, Prevalence.EstimateStream(Endless(), new() { Threads = 2 }).ElementAt(49_999).Apparent);
        Assert.InRange(read, 50_000, 70_000);
    }

    [Fact]
    public void Progress_rises_to_the_number_of_rows()
    {
        var seen = new List<long>();
        Prevalence.EstimateAll(ManySurveys, null, new Reporter(seen.Add));
        Assert.Equal(seen.Order(), seen);
        Assert.Equal(ManySurveys.Length, seen[^1]);
    }

    [Fact]
    public void Cancellation_stops_the_work()
    {
        using var source = new CancellationTokenSource();
        var canceller = new Reporter(_ => source.Cancel());
        Assert.Throws<OperationCanceledException>(() =>
            Prevalence.EstimateAll(ManySurveys, null, canceller, source.Token)
        );
    }

    [Fact]
    public void A_level_above_one_throws()
    {
        Assert.Throws<ArgumentException>(() => Prevalence.EstimateAll([], new() { Level = 95 }));
    }

    [Fact]
    public void A_prior_that_is_one_number_throws()
    {
        Assert.Throws<ArgumentException>(() => Prevalence.EstimateAll([], new() { Prior = 0.1 }));
    }

    [Fact]
    public void A_default_survey_has_no_data()
    {
        Assert.Equal(Status.NoData, Prevalence.Estimate(default).Status);
    }

    private sealed class Reporter(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }
}
