using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

/// <summary>Post-stratification to cells of a few persons. The printed rows make a table in docs/survey.md.</summary>
public class CensusSweep(ITestOutputHelper output)
{
    [Theory]
    [InlineData(60, 1, 2, 0.3)]
    [InlineData(40, 1, 4, 0.3)]
    [InlineData(30, 2, 6, 0.1)]
    [InlineData(20, 4, 12, 0.3)]
    [InlineData(12, 10, 40, 0.1)]
    public void Small_cells_cover(int cells, int fewest, int most, double usual)
    {
        var options = new EstimateOptions
        {
            Methods = [Method.Melded, Method.Bayes, Method.LangReiczigel],
            EffectiveDraws = 2000,
            Threads = 1,
        };
        Coverage[] Run(Dice dice)
        {
            var drawn = Enumerable
                .Range(0, cells)
                .Select(cell =>
                    (
                        Name: $"{cell}",
                        Population: dice.LogUniform(700, 1400),
                        Truth: usual * dice.LogUniform(0.5, 2),
                        Tested: dice.Size(fewest, most)
                    )
                )
                .ToArray();
            double truth = drawn.Sum(cell => cell.Population * cell.Truth) / drawn.Sum(cell => cell.Population);
            var results = Prevalence.EstimateDomains(
                [
                    .. drawn.Select(cell => new Respondents(dice.Positives(cell.Tested, cell.Truth), cell.Tested)
                    {
                        CensusCells = [cell.Name],
                    }),
                ],
                1,
                1,
                [drawn.ToDictionary(cell => cell.Name, cell => cell.Population)],
                options
            );
            return [.. results.Select(result => Coverage.Of(result.Estimate, truth))];
        }

        Coverage.Check(
            output,
            $"{cells} cells of {fewest} to {most} persons",
            Sweep.Collect(400, Run),
            isWellSpecified: true
        );
    }
}
