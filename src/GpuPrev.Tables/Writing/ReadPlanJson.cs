using System.Text.Json.Nodes;

namespace GpuPrev.Tables.Writing;

/// <summary>A read plan for programs, and for the page.</summary>
internal static class ReadPlanJson
{
    public static JsonObject Describe(ReadPlan plan) =>
        new()
        {
            ["file"] = plan.Input.Path,
            ["format"] = Text.Name(plan.Format.Kind),
            ["separator"] = plan.Format.Separator?.ToString(),
            ["sheet"] = plan.Format.Sheet,
            ["header_line"] = plan.Headings.Line,
            ["columns"] = JsonDocumentOutput.List(Enumerable.Range(0, plan.Headings.Names.Length), column =>
                Describe(plan, column)
            ),
            ["codes"] = JsonDocumentOutput.List(plan.Codes, Describe),
            ["missing_codes"] = JsonDocumentOutput.List(plan.Input.Missing, code => code),
            ["skipped_lines"] = Lines(plan.SkippedLines),
            ["totals_left_out"] = JsonDocumentOutput.List(plan.Totals?.LeftOut ?? [], Describe),
            ["suspected_lines"] = Lines(plan.Totals?.Suspected.Keys ?? []),
            ["steps"] = JsonDocumentOutput.List(Preparation.StepsOf(plan.Input), step => new JsonObject
            {
                ["step"] = step.Name,
                ["value"] = step.Value,
            }),
            ["flow"] = Describe(plan.Flow ?? []),
        };

    public static JsonArray Describe(IReadOnlyList<FlowStep> flow) =>
        JsonDocumentOutput.List(flow, step => new JsonObject
        {
            ["stage"] = Text.Name(step.Stage),
            ["rows"] = step.Rows,
            ["subject"] = step.Subject,
            ["text"] = step.Words,
        });

    private static JsonArray Lines(IEnumerable<long> lines) => JsonDocumentOutput.List(lines.Order(), line => line);

    /// <summary>Its choice is what a setting must say to pick this column and no other.</summary>
    private static JsonObject Describe(ReadPlan plan, int column) =>
        new()
        {
            ["name"] = plan.Headings.Names[column],
            ["choice"] = plan.Headings.NameToChoose(column),
            ["role"] = plan.Roles.FirstOrDefault(role => role.Value.Contains(column)).Key,
        };

    private static JsonObject Describe(ResultCode code) =>
        new()
        {
            ["column"] = code.Column,
            ["text"] = code.Text,
            ["meaning"] = Text.Name(code.Meaning),
        };

    private static JsonObject Describe(Candidate totals) =>
        new() { ["evidence"] = Text.Name(totals.Evidence), ["lines"] = Lines(totals.Lines) };
}
