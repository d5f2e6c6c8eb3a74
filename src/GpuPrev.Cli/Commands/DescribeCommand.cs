using System.CommandLine;
using System.Text.Json.Nodes;
using GpuPrev.Tables.Writing;

namespace GpuPrev.Cli.Commands;

internal sealed class DescribeCommand()
    : ToolCommand("describe", "Print every command and its settings as JSON, for programs.", [])
{
    public override string[] Examples => ["describe"];

    public override ExitCode Run(Call call)
    {
        IEnumerable<ToolCommand> commands = Program.AllCommands.SelectMany(command =>
            command.Subcommands.Cast<ToolCommand>().DefaultIfEmpty(command)
        );
        var document = new JsonObject
        {
            ["version"] = Release.Version,
            ["commands"] = JsonDocumentOutput.List(commands, Describe),
        };
        JsonDocumentOutput.Write(path: null, document, call.Terminal);
        return ExitCode.Done;
    }

    private static JsonObject Describe(ToolCommand command) =>
        new()
        {
            ["name"] = command.FullName,
            ["help"] = command.Description,
            ["operand"] = command.Arguments is [var operand] ? Describe(operand) : null,
            ["settings"] = JsonDocumentOutput.List(command.Settings, SettingHelp.ToJson),
            ["examples"] = JsonDocumentOutput.List(command.Examples, example => $"gpuprev {example}"),
        };

    private static JsonObject Describe(Argument operand) =>
        new()
        {
            ["name"] = operand.Name,
            ["help"] = operand.Description,
            ["list"] = operand.Arity.MaximumNumberOfValues > 1,
        };
}
