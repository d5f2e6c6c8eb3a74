using System.Text.Json.Nodes;

namespace GpuPrev.Tests.Regression;

/// <summary>Holds a fit to another sampler's figures.</summary>
internal static class StoredFit
{
    /// <summary>Within five Monte Carlo errors of both. A 2.5% quantile's is about 2.7 times the mean's, and more if it is skewed.</summary>
    /// <param name="path">A table of the other's figures.</param>
    /// <param name="parameters">Those of our summary.</param>
    /// <param name="rows">Our rows, by the table's names for them.</param>
    /// <param name="shiftOf">By how many variances a quantity's mean is known to differ.</param>
    public static void Check(
        string path,
        JsonNode parameters,
        Dictionary<string, Row> rows,
        Func<string, double> shiftOf = null
    )
    {
        Assert.All(rows.Values, row => Assert.Equal("ok", row["status"]));
        Assert.All(Row.Read(path), expected =>
        {
            string quantity = expected["quantity"];
            double Ours(string figure) =>
                (double?)parameters[quantity]?[figure] ?? rows[quantity].Number(figure == "mean" ? "estimate" : figure);

            double error = expected.Number("sd") * Math.Sqrt((1 / expected.Number("ess")) + (1 / Ours("ess")));
            double shift = (shiftOf?.Invoke(quantity) ?? 0) * Math.Pow(expected.Number("sd"), 2);
            Assert.Equal(expected.Number("mean") + shift, Ours("mean"), 5 * error);
            Assert.Equal(expected.Number("sd"), Ours("sd"), 5 * 1.5 * error);
            Assert.Equal(expected.Number("eti_lower"), Ours("lower"), 5 * 5 * error);
            Assert.Equal(expected.Number("eti_upper"), Ours("upper"), 5 * 5 * error);
        });
    }
}
