using System.CommandLine;
using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli;

/// <summary>Names what was mistyped, with the nearest thing that exists.</summary>
internal static class Mistakes
{
    public static string Describe(ParseResult parsed, string[] arguments)
    {
        Command command = parsed.CommandResult.Command;
        string name = command is ToolCommand called ? called.FullName + " " : "";
        string[] flags = FlagsOf(command);
        string? word = arguments.ElementAtOrDefault(name.Count(letter => letter == ' '));
        string? flag = Array.Find(arguments, each => each is ['-', '-', _, ..] && !flags.Contains(each.Split('=')[0]));
        string fault = (word, flag) switch
        {
            (not ['-', ..] and not null, _) when command.Subcommands.Count > 0 => NoSuchCommand(
                name,
                word,
                [.. command.Subcommands.Select(each => each.Name)]
            ),
            (_, not null) => NoSuchFlag(command, flag),
            _ => parsed.Errors[0].Message,
        };
        return $"{fault} See 'gpuprev {name}--help'.";
    }

    public static string NoSuchFlag(Command command, string flag) =>
        "there is no option "
        + $"{flag}.{(Nearest(flag.Split('=')[0], FlagsOf(command)) is { } nearest ? $" Did you mean {nearest}?" : "")}";

    private static string[] FlagsOf(Command command) =>
        [.. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name))];

    private static string NoSuchCommand(string parent, string word, string[] commands) =>
        $"there is no command '{parent}{word}'. "
        + (
            Nearest(word, commands) is { } nearest
                ? $"Did you mean '{parent}{nearest}'?"
                : $"The commands are {string.Join(", ", commands)}."
        );

    /// <summary>A name that begins as the word does, or else one that few edits make of it.</summary>
    private static string? Nearest(string word, string[] names)
    {
        string typed = word.TrimStart('-').ToLowerInvariant();
        int Distance(string name) =>
            name.TrimStart('-') is var bare
            && Math.Min(bare.Length, typed.Length) >= 3
            && (bare.StartsWith(typed, StringComparison.Ordinal) || typed.StartsWith(bare, StringComparison.Ordinal))
                ? Math.Min(Math.Abs(bare.Length - typed.Length), 2)
                : Fastenshtein.Levenshtein.Distance(typed, bare);

        return names
            .Where(name => Distance(name) <= (typed.Length + 2) / 3 + (typed.Length > 3 ? 1 : 0))
            .MinBy(Distance);
    }
}
