namespace GpuPrev.Cli.Commands;

internal sealed class EstimateCommand()
    : ToolCommand("estimate", "Score each row of a table, or one survey.", AllSettings, TableFile)
{
    public override string[] Examples =>
        [
            "estimate --positive 4 --tested 130 --se 0.5 --sp 0.995",
            "estimate examples/regions.csv --se 103/122 --sp 399/401 --method bayes,blaker -o scored.csv",
            "estimate examples/people.csv --by region --se 0.9 --sp 0.99",
            "estimate examples/pools.csv --by trap --column pool_size=size --se 88/95 --sp 497/500 --per 1000",
        ];

    private static SettingInfo[] AllSettings =>
        [
            .. SettingList.Of(new SingleSurvey(), new EstimateJob(TableSettings.AnyTable), new EstimateOptions()),
            .. TableSettings.OfGroups.Changing("count-by", setting => setting with { Alias = "by" }),
            .. SettingList.Of(new TotalSettings(""), new ReportSettings(), new SlurmSettings()),
        ];

    public override ExitCode Run(Call call)
    {
        var job = new EstimateJob(ReadInput(call))
        {
            Options = call.Fill(new EstimateOptions()),
            Totals = TotalSettings.From(call.Words),
            Report = call.Report(),
            CommandLine = call.CommandLine(),
        };
        if (SlurmSettings.From(call) is not { } slurm)
        {
            return call.Run(job);
        }

        call.Fill(job).CheckForShards(call.Terminal);
        return new SlurmScript(call, slurm, job.Output + ".shards", shardsAreFiles: true).Submit();
    }

    private static TableInput ReadInput(Call call)
    {
        if (call.Input() is { } file)
        {
            call.Words.Forbid(
                $"is for a single survey; leave it out, or leave out the file. To pick a column, use {Setting("column")}",
                "positive",
                "tested"
            );
            return file;
        }

        return call.Fill(new SingleSurvey()) is { Positive: { } positive, Tested: { } tested }
            ? call.Fill(new TableInput(positive, tested))
            : throw new UsageException(
                $"name a file, or - for standard input, or give {Setting("positive")} and {Setting("tested")}. See 'gpuprev estimate --help'."
            );
    }
}
