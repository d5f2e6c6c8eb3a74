using GpuPrev.Backends;

namespace GpuPrev.Cli;

/// <summary>
/// Lane code is compiled for the processor at its first call, which takes about as long as reading the command line.
/// A spare core does the one while the main thread does the other. A wrong guess at the method costs nothing but that.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        if (arguments is ["estimate" or "regress", _, _, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => Compile(arguments)) { IsBackground = true }.Start();
        }
    }

    private static void Compile(string[] arguments)
    {
        string[] words = string.Join('=', arguments).Split('=');
        string ValueOf(string setting) =>
            Array.IndexOf(words, Flags.Of(setting)) is >= 0 and var place && place + 1 < words.Length
                ? words[place + 1]
                : "";
        if (ValueOf("threads") == "1")
        {
            return;
        }

        if (arguments[0] == "regress")
        {
            CompileRegression(hasField: ValueOf("model").Contains("spatial(") || ValueOf("model").Contains("walk("));
        }
        else
        {
            CompileEstimate(ValueOf);
        }
    }

    private static void CompileRegression(bool hasField) =>
        Prevalence.Regress(
            RegressionWorkload.Cells(tested: 100, seed: 1),
            Proportion.FromCounts(85, 100),
            Proportion.FromCounts(985, 1000),
            new()
            {
                Model = hasField ? "sex + (1|region) + walk(week)" : "sex + (1|region) + (1|week)",
                By = ["region"],
                Backend = Backend.Cpu,
                Threads = 1,
                EffectiveDraws = 1,
            }
        );

    private static void CompileEstimate(Func<string, string> valueOf)
    {
        string test = valueOf("se") + valueOf("sp");
        bool isTestExact = test != "" && !test.AsSpan().ContainsAny('/', '(');
        Method method = valueOf("method") switch
        {
            "" when isTestExact => Method.Blaker,
            "blaker" => Method.Blaker,
            "sterne" => Method.Sterne,
            "clopper-pearson" => Method.ClopperPearson,
            "melded" => Method.Melded,
            "firth" => Method.Firth,
            _ => Method.Bayes,
        };
        Prevalence.Estimate(
            new(20, 100, 0.9, 0.99),
            new()
            {
                Methods = [method],
                Backend = Backend.Cpu,
                Threads = 1,
                EffectiveDraws = 1,
                Solver = valueOf("solver") == "quadrature" ? Solver.Quadrature : Solver.Mcmc,
            }
        );
    }
}
