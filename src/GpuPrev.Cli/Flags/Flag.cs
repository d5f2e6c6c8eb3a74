using System.CommandLine;

namespace GpuPrev.Cli.Flags;

/// <summary>
/// An option of a command. The parser is given only text, so that every complaint names the flag and reads the same in
/// any locale.
/// </summary>
/// <param name="Name">Its long name, such as --level.</param>
/// <param name="Description">Its line in the help.</param>
internal abstract record Flag(string Name, string Description)
{
    public string[] Aliases { get; init; } = [];

    public abstract Option ToOption();
}

/// <summary>A flag that is on or off.</summary>
internal sealed record Switch(string Name, string Description) : Flag(Name, Description)
{
    public override Option ToOption() =>
        new Option<bool>(Name) { Description = Description, Arity = ArgumentArity.Zero };
}

/// <summary>A flag with one value. Its type can be null, as it is when the flag is not given.</summary>
internal sealed record Flag<TValue>(string Name, string ValueName, Func<string, TValue> Parse, string Description)
    : Flag(Name, Description)
{
    public override Option ToOption() =>
        new Option<string>(Name, Aliases) { HelpName = ValueName, Description = Description };
}

/// <summary>A flag that may be repeated. Each use gives any number of items.</summary>
internal sealed record ListFlag<TItem>(
    string Name,
    string ValueName,
    Func<string, IEnumerable<TItem>> Parse,
    string Description
) : Flag(Name, Description)
{
    public override Option ToOption() =>
        new Option<string[]>(Name, Aliases)
        {
            HelpName = ValueName,
            Description = Description,
            Arity = ArgumentArity.OneOrMore,
        };
}
