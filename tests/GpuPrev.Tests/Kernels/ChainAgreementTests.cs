using GpuPrev.Backends;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Tests.Kernels;

/// <summary>R-hat from running sums, for 16 chains of standard normal draws with two halves each.</summary>
public class ChainAgreementTests
{
    private const int Batches = 8;
    private const int DrawsInHalf = 400;

    [Theory]
    [InlineData(0, 0, 1, true)]
    [InlineData(1, 0, 1, false)]
    [InlineData(0, 0.2, 1, false)]
    [InlineData(0, 0, 0.2, false)]
    public unsafe void Halves_and_spreads_are_compared_as_well_as_means(
        double firstChainsMean,
        double drift,
        double firstChainsSpread,
        bool agrees
    )
    {
        var layout = new PosteriorLayout(rows: 1, chainsLog2: 4, isDouble: true);
        var dice = new Sweeps.Dice(1);
        double[] buffer = new double[layout.SetUpLength];
        double squares = 0;
        for (int chain = 0; chain < layout.Chains; chain++)
        {
            double[] Half(double shift) =>
                [
                    .. Enumerable
                        .Range(0, DrawsInHalf)
                        .Select(_ =>
                            shift + (chain == 0 ? firstChainsMean + dice.Normal(firstChainsSpread) : dice.Normal(1))
                        ),
                ];
            double[] early = Half(-drift);
            double[] whole = [.. early, .. Half(drift)];
            buffer[layout.PartsOf(0, ChainField.Sum) + chain] = whole.Sum();
            buffer[layout.PartsOf(0, ChainField.Distances) + chain] = whole.Sum(Math.Abs);
            buffer[layout.PartsOf(0, ChainField.MarkAfter(Batches / 2)) + chain] = early.Sum();
            buffer[layout.PartsOf(0, ChainField.MarkAfter(Batches / 2) + 1) + chain] = early.Sum(Math.Abs);
            squares += whole.Sum(draw => draw * draw);
        }

        fixed (double* doubles = buffer)
        {
            var pointers = new HostMemory.Pointers((nint)doubles, 0, 0, 0);
            double draws = 2 * DrawsInHalf * layout.Chains;
            var agreement = new ChainAgreement<HostMemory>(new(&pointers), layout, row: 0, Batches, draws);
            Assert.Equal(agrees, agreement.RHat(squares, squares / draws) < PosteriorSummary.HighestRHat);
        }
    }
}
