using System.Text.Json.Nodes;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Regression;

/// <summary>For tests that call <c>gpuprev regress</c> on small tables, in which | ends a line.</summary>
public abstract class RegressCommand : IDisposable
{
    private protected const string Sample =
        "region,sex,week,positive,tested|A,F,1,5,60|A,M,1,9,50|A,F,2,8,40|A,M,2,12,55|B,F,1,2,70|B,M,1,4,45|B,F,2,3,50|B,M,2,7,65";

    private protected const string Perfect = "--se 1 --sp 1";

    private protected Scratch Scratch { get; } = new();

    /// <summary>Where a test has the summary written.</summary>
    private protected string SummaryPath => Scratch["fit.json"];

    private protected JsonNode Summary => JsonNode.Parse(File.ReadAllText(SummaryPath));

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string Table(string name, string text) => Scratch.Write(name, text.Replace('|', '\n'));

    private protected Outcome Regress(
        string table,
        string model,
        string census = "",
        string test = "--se 103/122 --sp 395/401"
    ) =>
        Pipe(
            table.Replace('|', '\n'),
            $"regress - {test} --model {model}",
            census == "" ? [] : ["--census", Table("census.csv", census)]
        );
}
