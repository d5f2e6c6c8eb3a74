namespace GpuPrev.Cli.Commands;

internal sealed class SurveyCommand()
    : ToolCommand(
        "survey",
        "Estimate from a survey with weights, strata, clusters or a census.",
        AllSettings,
        TableFile
    )
{
    public override string[] Examples =>
        [
            "survey examples/survey.csv --se 103/122 --sp 395/401 --weight weight --strata province --cluster village",
            "survey examples/survey.csv --se 103/122 --sp 395/401 --weight weight --census examples/census.csv --by age",
        ];

    private static SettingInfo[] AllSettings =>
        [
            .. SettingList.Of(new DomainsJob(TableSettings.AnyTable), new DesignSettings(), new ReportSettings()),
            .. SettingList
                .Of(new EstimateOptions())
                .Without("side", "null", "infected", "solver")
                .Changing("method", ForDesigns),
            .. TableSettings.OfSamples,
        ];

    public override ExitCode Run(Call call)
    {
        EstimateOptions options = call.Fill(new EstimateOptions());
        if (options.Methods?.Contains(Method.Bayes) != true)
        {
            call.Words.Forbid($"needs {Setting("method", "bayes")}", "prior");
        }

        return call.Run(
            new DomainsJob(call.NeededInput("persons"))
            {
                Options = options,
                Design = call.Fill(new DesignSettings()),
                Report = call.Report(),
            }
        );
    }

    private static SettingInfo ForDesigns(SettingInfo method) =>
        method with
        {
            Help = "melded, bayes or lang-reiczigel.",
            Choices = ["melded", "bayes", "lang-reiczigel"],
            Default = Method.Melded,
        };
}
