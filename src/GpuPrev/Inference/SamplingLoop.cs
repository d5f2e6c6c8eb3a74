using GpuPrev.Posterior;

namespace GpuPrev.Inference;

/// <summary>Where a sampler stands after a round.</summary>
/// <param name="Result">What was made of its draws.</param>
/// <param name="Mixing">How well they mixed.</param>
/// <param name="WantedDraws">The effective draws that they must have.</param>
/// <param name="Divergences">How many of their trajectories diverged.</param>
internal sealed record Sampled<TResult>(TResult Result, Mixing Mixing, double WantedDraws, long Divergences = 0)
{
    public bool IsPrecise => Mixing.Reaches(WantedDraws) && Divergences == 0;

    /// <summary>The reasons not to trust it.</summary>
    public NoticeList Failures() =>
        NoticeList.Of(
            Mixing.Reaches(WantedDraws)
                ? null
                : PosteriorResult.NotConverged(Text.Of($"{Mixing.FewestEffective:0} effective draws")),
            Divergences == 0
                ? null
                : new(
                    NoticeCode.Diverged,
                    Status.NotConverged,
                    $"{Divergences} trajectories diverged, so the chains may have missed a part of the posterior: "
                        + "do not rely on these numbers",
                    ("divergences", Divergences)
                )
        );
}

/// <summary>
/// A way to get draws. It knows how to get more and better ones, and <see cref="SamplingLoop"/> says whether it must.
/// </summary>
internal interface ISampler<TResult>
{
    /// <summary>Draws as it has planned, and summarises all the draws that it keeps.</summary>
    Sampled<TResult> Sample();

    /// <summary>Plans a round that makes up what the last one lacked. False if it has reached its cap.</summary>
    bool PlanMore(Sampled<TResult> last);
}

/// <summary>
/// The one loop that samples until the draws are precise enough. Only single populations are judged elsewhere, by
/// <c>ReviewKernel</c>, since their draws never leave the device.
/// </summary>
internal static class SamplingLoop
{
    public static Sampled<TResult> UntilPrecise<TResult>(ISampler<TResult> sampler) =>
        UntilPrecise<TResult>(problems: 1, _ => [sampler.Sample()], (_, last) => sampler.PlanMore(last))[0];

    /// <summary>For many problems that share their launches.</summary>
    /// <param name="problems">How many there are.</param>
    /// <param name="sample">Does a round of the problems with these numbers.</param>
    /// <param name="planMore">As <see cref="ISampler{TResult}.PlanMore"/>, for one of them.</param>
    public static Sampled<TResult>[] UntilPrecise<TResult>(
        int problems,
        Func<int[], IEnumerable<Sampled<TResult>>> sample,
        Func<int, Sampled<TResult>, bool> planMore
    )
    {
        var latest = new Sampled<TResult>[problems];
        int[] open = [.. Enumerable.Range(0, problems)];
        while (open.Length > 0)
        {
            foreach ((int problem, Sampled<TResult> round) in open.Zip(sample(open)))
            {
                latest[problem] = round;
            }

            open = Array.FindAll(open, problem => !latest[problem].IsPrecise && planMore(problem, latest[problem]));
        }

        return latest;
    }
}

/// <summary>Makes a model's result from draws whose quantities have no names, and says how well they have mixed.</summary>
internal delegate (TResult Result, Mixing Mixing) DrawsReader<TResult>(Draws draws);
