using GpuPrev.Estimation;

namespace GpuPrev.Tests.Support;

/// <summary>For a check of many cases, which should name all that fail.</summary>
internal static class Faults
{
    public static IEnumerable<string> AgainstReference(Survey[] surveys, EstimateOptions options)
    {
        var results = Prevalence.EstimateAll(surveys, options);
        var trusted = Prevalence.EstimateAll(surveys, options.On("reference"));
        for (int position = 0; position < results.Count; position++)
        {
            if (!(Disagreement.Of(results[position], trusted[position]) <= 1))
            {
                Survey survey = surveys[position / options.Methods.Count];
                yield return $"{survey}\n  {results[position]}\n  {trusted[position]}";
            }
        }
    }

    public static void None(IEnumerable<string> faults)
    {
        string[] found = [.. faults];
        Assert.True(found.Length == 0, $"{found.Length} faults:\n{string.Join('\n', found.Take(25))}");
    }
}
