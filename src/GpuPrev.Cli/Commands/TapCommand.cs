namespace GpuPrev.Cli.Commands;

internal sealed class TapCommand()
    : CasesCommand("tap", $"The ratio of test positives to actual positives. {CasesHelp}", new TapJob(), PlainReport)
{
    public override string[] Examples =>
        [
            "tap --se 0.32 --sp 0.99 --prevalence 0.05",
            "tap --se 0.8 --ppv 45/60 --apparent 0.12",
            "tap --se 0.1:0.9:0.1 --prevalence 0.01,0.05",
            "tap examples/tests.csv --prevalence 0.05 --rank",
        ];

    public override ExitCode Run(Call call) =>
        call.Run(
            new TapJob
            {
                Input = call.Input(),
                Values = ValuesIn(call),
                Report = call.Report(),
            }
        );
}
