using GpuPrev.Tables.Reading;

namespace GpuPrev.Reports;

/// <summary>The sentences with which a paragraph on methods begins, if the table was prepared.</summary>
internal static class PreparationMethods
{
    public static string Of(Terminal terminal)
    {
        if (terminal.Plans.Keys.FirstOrDefault() is not { } input || !Preparation.IsWanted(input))
        {
            return "";
        }

        long Rows(FlowStage stage) => terminal.Flow.Where(step => step.Stage == stage).Sum(step => step.Rows);
        static string All(IEnumerable<string?> items) => string.Join(" and ", items);

        (bool Applies, string Text)[] sentences =
        [
            (
                input.Joins.Count > 0,
                $"The records were joined to {All(input.Joins.Select(Path.GetFileName))} by {All(input.JoinKeys)}; {Rows(FlowStage.Unmatched)} had no match, nor had {Rows(FlowStage.UnmatchedInJoined)} there."
            ),
            (
                input.Conditions.Count > 0,
                $"The analysis was restricted to {All(input.Conditions)}, which excluded {Rows(FlowStage.Excluded)} records."
            ),
            (input.Cutoffs.Count > 0, $"A reading was positive if {All(input.Cutoffs)}."),
            (
                terminal.Flow.Count > 0,
                $"Of {Rows(FlowStage.Read)} records read, {Rows(FlowStage.WithoutResult)} had no result and {Rows(FlowStage.Analysed)} were analysed."
            ),
        ];
        return string.Concat(sentences.Where(sentence => sentence.Applies).Select(sentence => sentence.Text + " "));
    }
}
