namespace GpuPrev.Cli;

/// <summary>
/// Lane code is compiled for the processor at its first call, which takes about as long as reading the command line.
/// A spare core does the one while the main thread does the other. A wrong guess at the method costs nothing but that.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        if (arguments is ["estimate", _, _, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => Compile(" " + string.Join(' ', arguments).Replace('=', ' ') + " ")) { IsBackground = true }.Start();
        }
    }

    private static void Compile(string line)
    {
        string After(string flag) => line.Split(flag) is [_, var rest, ..] ? rest.Split(" --")[0].Split(" -o ")[0].Trim() : "";
        if (After(" --threads ") != "1")
        {
            Method method = After(" --method ") switch
            {
                "" => (After(" --se ") + After(" --sp ")) is var test && (test == "" || test.AsSpan().ContainsAny('/', '(')) ? Method.Bayes : Method.Blaker,
                "sterne" => Method.Sterne,
                "blaker" => Method.Blaker,
                "clopper-pearson" => Method.ClopperPearson,
                _ => Method.Bayes,
            };
            Prevalence.Estimate(new(20, 100, 0.9, 0.99), new() { Methods = [method], Backend = Backend.Cpu, Threads = 1, EffectiveDraws = 1 });
        }
    }
}
