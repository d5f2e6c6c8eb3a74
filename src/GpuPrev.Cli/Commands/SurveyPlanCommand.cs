namespace GpuPrev.Cli.Commands;

internal sealed class SurveyPlanCommand()
    : CasesCommand(
        "survey",
        "The size of a survey whose interval is expected to have a wanted width.",
        new SurveyPlanJob(),
        Analysis
    )
{
    public override string[] Examples => ["plan survey --prevalence 0.1 --width 0.05 --se 0.9 --sp 0.98"];

    private static SettingInfo[] Analysis =>
        [
            .. SettingList
                .Of(new EstimateOptions())
                .Only("method", "solver", "level")
                .Changing("method", method =>
                    method with
                    {
                        Help = "The one method that will analyse it. Default: as for 'estimate'.",
                    }
                ),
            .. SettingList.Of(new RunOptions()),
        ];

    public override ExitCode Run(Call call) =>
        call.Run(
            new SurveyPlanJob
            {
                Input = call.Input(),
                Values = ValuesIn(call),
                Options = call.Fill(new EstimateOptions()),
            }
        );
}
