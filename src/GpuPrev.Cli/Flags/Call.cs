using System.CommandLine;
using System.CommandLine.Parsing;
using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Flags;

/// <summary>One call of a command: what was typed, and where the answer goes.</summary>
internal sealed class Call(ParseResult parsed, Terminal terminal)
{
    public Terminal Terminal => terminal;

    public string[] Operands =>
        [
            .. parsed
                .CommandResult.Children.OfType<ArgumentResult>()
                .SelectMany(argument => argument.Tokens)
                .Select(AsOperand),
        ];

    private string CommandName => ((ToolCommand)parsed.CommandResult.Command).FullName;

    private IEnumerable<OptionResult> Given =>
        parsed.CommandResult.Children.OfType<OptionResult>().Where(option => !option.Implicit);

    public bool Has(Flag flag) => Find(flag) is not null;

    /// <summary>The flag's value, or null.</summary>
    public TValue? Get<TValue>(Flag<TValue> flag) =>
        Texts(flag) is [var text, ..] ? UserText.Read(flag.Name, text, flag.Parse) : default;

    public TItem[] Get<TItem>(ListFlag<TItem> flag) =>
        [.. Texts(flag).SelectMany(text => UserText.Read<TItem[]>(flag.Name, text, each => [.. flag.Parse(each)]))];

    /// <summary>What was typed at each use of the flag.</summary>
    public string[] Texts(Flag flag) => Find(flag) is { } option ? [.. option.Tokens.Select(token => token.Value)] : [];

    /// <summary>Refuses the first of these flags that is given.</summary>
    public void Forbid(string reason, params Flag[] flags)
    {
        if (Array.Find(flags, Has) is { } flag)
        {
            throw new UsageException($"{flag.Name} {reason}");
        }
    }

    /// <summary>
    /// The call's words again, without the given flags. A value is joined to its flag, so that it cannot be taken for
    /// one.
    /// </summary>
    public string[] Words(params Flag[] without)
    {
        static IEnumerable<string> WordsOf(OptionResult given) =>
            given.Tokens.Count == 0
                ? [given.Option.Name]
                : given.Tokens.Select(token => $"{given.Option.Name}={token.Value}");
        IEnumerable<OptionResult> kept = Given.ExceptBy(without.Select(flag => flag.Name), given => given.Option.Name);
        return
        [
            .. CommandName.Split(' '),
            .. Operands,
            .. kept.OrderBy(given => given.Option.Name, StringComparer.Ordinal).SelectMany(WordsOf),
        ];
    }

    private OptionResult? Find(Flag flag) => Given.FirstOrDefault(given => given.Option.Name == flag.Name);

    /// <summary>The parser takes a mistyped flag for a file.</summary>
    private string AsOperand(Token token) =>
        token.Value is ['-', _, ..] && !Path.Exists(token.Value)
            ? throw new UsageException(
                $"{Mistakes.NoSuchFlag(parsed.CommandResult.Command, token.Value)} See 'gpuprev {CommandName} --help'."
            )
            : token.Value;
}
