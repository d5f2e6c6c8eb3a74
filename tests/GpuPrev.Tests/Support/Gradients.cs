using GpuPrev.Kernels.Hamiltonian;

namespace GpuPrev.Tests.Support;

/// <summary>Checks a density's analytic gradient against central differences, in double precision.</summary>
internal static class Gradients
{
    public static void Check<TDensity>(IHamiltonianModel<TDensity> model)
        where TDensity : unmanaged, IDensity
    {
        const double Step = 1e-4;
        var random = new KeyedRandom(1, 1);
        model.Adapt([model.Start(random), model.Start(random)]);
        double[] position =
        [
            .. model.PositionOf(model.Start(random)).Select(coordinate => coordinate + (0.2 * random.Normal())),
        ];
        (double value, double[] gradient) = DensityProbe.At(model, [position])[0];
        Assert.All(Enumerable.Range(0, position.Length), coordinate =>
        {
            double Moved(double by) =>
                DensityProbe
                    .At(
                        model,
                        [
                            [.. position.Select((each, place) => each + (place == coordinate ? by : 0))],
                        ]
                    )[0]
                    .Value;
            double allowed = (1e-5 * Math.Abs(gradient[coordinate])) + (1e-9 * Math.Abs(value)) + 1e-5;
            Assert.Equal((Moved(Step) - Moved(-Step)) / (2 * Step), gradient[coordinate], allowed);
        });
    }
}
