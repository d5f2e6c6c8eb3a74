using System.Text.RegularExpressions;

namespace GpuPrev.Tests.Support;

/// <summary>Follows what a refusal prints, as people do. Every refusal in the suite passes through here.</summary>
internal static partial class Advice
{
    /// <summary>The words of the whole command that a refusal prints, or null if it prints none.</summary>
    public static string[] CommandIn(string error) =>
        Command().Match(error) is { Success: true } match ? WordsOf(match.Groups["words"].Value) : null;

    /// <summary>
    /// Each reading that is offered must give the counts that it promises, or a stop about something else.
    /// </summary>
    public static void TryEachReading(Outcome refusal)
    {
        foreach (Match offer in Reading().Matches(refusal.Error))
        {
            string[] flags = WordsOf(offer.Groups["flags"].Value);
            string[] kept = refusal.Error.Contains("in place of the --result")
                ? Without("--result", refusal.Words)
                : refusal.Words;
            Outcome outcome = refusal.Again([.. kept, .. flags]);
            Assert.True(outcome.Exit is 0 or 2 or 3, $"{offer} fails: {outcome.Error}");
            Assert.DoesNotContain(offer.Value, outcome.Error);
            bool givesCounts = outcome.Exit != 2 && outcome.Sum("tested") > 0;
            if (givesCounts && Promise().Match(offer.Value) is { Success: true } promise)
            {
                Assert.Equal($"{promise.Groups["positive"]}/{promise.Groups["tested"]}", outcome.CountsInAll());
            }
        }
    }

    /// <summary>The flags that a row's note gives for one condition.</summary>
    public static string[] FlagsFor(string condition, string note) =>
        WordsOf(Regex.Match(note, $"if {Regex.Escape(condition)}: (--[^(;]+)").Groups[1].Value);

    private static string[] WordsOf(string line) =>
        [.. Word().Matches(line).Select(word => Quoting().Replace(word.Value, "$1$2"))];

    private static string[] Without(string flag, string[] words) =>
        [.. words.Where((word, place) => word != flag && words.ElementAtOrDefault(place - 1) != flag)];

    [GeneratedRegex(@"^\s+gpuprev (?<words>.+)$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"^  if .*?: (?<flags>--(?:'[^']*'|[^'(\n])+)(?:\(.*\))?$", RegexOptions.Multiline)]
    private static partial Regex Reading();

    [GeneratedRegex(@"(?<positive>\d+) of (?<tested>\d+) positive(?: in all)?\)$")]
    private static partial Regex Promise();

    [GeneratedRegex(@"(?:'[^']*'|\\.|[^\s'\\])+")]
    private static partial Regex Word();

    [GeneratedRegex(@"'([^']*)'|\\(.)")]
    private static partial Regex Quoting();
}
