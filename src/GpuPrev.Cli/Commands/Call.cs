using System.CommandLine;
using System.CommandLine.Parsing;
using GpuPrev.Priors;

namespace GpuPrev.Cli.Commands;

/// <summary>One call of a command: what was typed, and where the answer goes.</summary>
internal sealed class Call(ParseResult parsed, Terminal terminal)
{
    public Terminal Terminal => terminal;

    public string CommandName => ((ToolCommand)parsed.CommandResult.Command).FullName;

    public string[] Operands => [.. parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token =>
        token.Value is ['-', _, ..] && !Path.Exists(token.Value) ? throw new UsageException($"there is no option {token.Value}. See 'gpuprev {CommandName} --help'.") : token.Value)];

    private IEnumerable<OptionResult> Given => parsed.CommandResult.Children.OfType<OptionResult>().Where(option => !option.Implicit);

    /// <summary>A number from 0 to 1, or a percentage.</summary>
    public static double ParseShare(string text) => Notation.ParseProportion(text) is { IsExact: true } exact
        ? exact.Value
        : throw new FormatException($"'{text}' must be a single number, such as 0.05 or 5%");

    /// <summary>A word as a POSIX shell must see it to take it literally.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_=./:,+@%".Contains(letter, StringComparison.Ordinal)) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public bool Has(string flag) => Find(flag) is not null;

    public string? Text(string flag) => Find(flag)?.Tokens[0].Value;

    public string[] Texts(string flag) => Find(flag) is { } option ? [.. option.Tokens.Select(token => token.Value)] : [];

    /// <summary>Repeated and comma-separated values together.</summary>
    public string[] List(string flag) => [.. Texts(flag).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    public TValue Parse<TValue>(string flag, string text, Func<string, TValue> parse)
    {
        try
        {
            return parse(text);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or OverflowException)
        {
            throw new UsageException($"{(Has(flag) ? flag : "the input")}: {error.Message}", error);
        }
    }

    public TValue? Value<TValue>(string flag, Func<string, TValue> parse)
        where TValue : struct => Text(flag) is { } text ? Parse(flag, text, parse) : null;

    public Proportion? Proportion(string flag) => Text(flag) is { } text ? Parse(flag, text, GpuPrev.Proportion.Parse) : null;

    /// <summary>For Se, Sp and levels, where a bare 95 can only be a percentage.</summary>
    public Proportion? Accuracy(string flag) => Text(flag) is { } text ? Parse(flag, text, text => Input.Cells.ParseAccuracy(text, isPercent: false)) : null;

    public double? Share(string flag) => Value(flag, ParseShare);

    public double? Level(string flag = "--level") => Accuracy(flag) is not { } level ? null
        : level.IsExact ? level.Value
        : throw new UsageException($"{flag} must be a single number, such as 0.95");

    public long? Whole(string flag) => Value(flag, ParseWhole);

    public int? Small(string flag) => Value(flag, text => checked((int)ParseWhole(text)));

    public TEnum? Choice<TEnum>(string flag)
        where TEnum : struct, Enum => Value(flag, GpuPrev.Text.Parse<TEnum>);

    public void Forbid(string reason, params string[] flags)
    {
        if (Array.Find(flags, Has) is { } flag)
        {
            throw new UsageException($"{flag} {reason}");
        }
    }

    public TOptions Backend<TOptions>(TOptions options)
        where TOptions : RunOptions => options with
        {
            Backend = Choice<Backend>("--backend") ?? default,
            Devices = Has("--device") ? [.. List("--device").Select(number => Parse("--device", number, text => checked((int)ParseWhole(text))))] : null,
            Threads = Small("--threads"),
            Seed = Whole("--seed") ?? options.Seed,
            Warn = terminal.Say,
            FindDevices = terminal.FindDevices,
        };

    /// <summary>The call's words again, without the given flags. A value is joined to its flag, so that it cannot be taken for one.</summary>
    public List<string> Words(params string[] without) =>
    [
        .. CommandName.Split(' '),
        .. Operands,
        .. Given.Where(option => !without.Contains(option.Option.Name)).OrderBy(option => option.Option.Name, StringComparer.Ordinal)
            .SelectMany(option => option.Tokens.Count == 0 ? [option.Option.Name] : option.Tokens.Select(token => $"{option.Option.Name}={token.Value}")),
    ];

    public static long ParseWhole(string text) => long.TryParse(text, out long whole) ? whole
        : Notation.TryNumber(text, out double value) && double.IsInteger(value) && Math.Abs(value) < 1e15 && !text.Contains('%', StringComparison.Ordinal) && !Input.NumberStyle.IsAmbiguous(text, out _) ? (long)value
        : throw new FormatException($"'{text}' is not a whole number, written without separators");

    private OptionResult? Find(string flag)
    {
        foreach (SymbolResult child in parsed.CommandResult.Children)
        {
            if (child is OptionResult { Implicit: false } option && option.Option.Name == flag)
            {
                return option;
            }
        }

        return null;
    }
}
