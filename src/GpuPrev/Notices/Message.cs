using System.Globalization;
using System.Runtime.CompilerServices;

namespace GpuPrev;

/// <summary>Something that can stand in a message, and may name settings.</summary>
internal interface IMessagePart
{
    Message Message { get; }
}

/// <summary>
/// Words for a person, written as an interpolated string. Numbers read the same in every locale. A setting stays a
/// <see cref="Mention"/> until the words are shown, so that each front end can spell it in its own way.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Message : IMessagePart, IEquatable<Message>
{
    /// <summary>The key under which an exception carries its message.</summary>
    private static readonly object ExceptionKey = new();

    private readonly List<object> _parts;

    /// <summary>The compiler calls this, and then appends the string's parts.</summary>
    public Message(int literalLength, int formattedCount) => _parts = new(literalLength + formattedCount > 0 ? 1 : 0);

    /// <summary>Strings and mentions. No two strings are neighbours.</summary>
    public IReadOnlyList<object> Parts => _parts;

    Message IMessagePart.Message => this;

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(text))]
    public static implicit operator Message?(string? text) => text is null ? null : FromParts([text]);

    public static Message operator +(Message left, Message right) => FromParts([left, right]);

    /// <summary>Keeps an interpolated string a message, where C# would make a string of it.</summary>
    public static Message Of(Message message) => message;

    public static Message Of(Exception error) => error.Data[ExceptionKey] as Message ?? error.Message;

    public static Message FromParts(IEnumerable<object> parts)
    {
        var message = new Message(0, 0);
        foreach (object part in parts)
        {
            message.AppendFormatted(part);
        }

        return message;
    }

    public static Message Join(string separator, IEnumerable<IMessagePart> items) =>
        FromParts(items.SelectMany(item => new object[] { separator, item }).Skip(1));

    public void AppendLiteral(string text)
    {
        if (_parts is [.., string last])
        {
            _parts[^1] = last + text;
        }
        else if (text.Length > 0)
        {
            _parts.Add(text);
        }
    }

    public void AppendFormatted(ReadOnlySpan<char> text) => AppendLiteral(text.ToString());

    public void AppendFormatted(string? text) => AppendLiteral(text ?? "");

    public void AppendFormatted(object? value, string? format = null)
    {
        switch (value)
        {
            case Mention mention:
                _parts.Add(mention);
                break;
            case IMessagePart part:
                part.Message._parts.ForEach(each => AppendFormatted(each));
                break;
            case IFormattable number:
                AppendLiteral(number.ToString(format, CultureInfo.InvariantCulture));
                break;
            default:
                AppendFormatted(value?.ToString());
                break;
        }
    }

    /// <summary>The words, with each setting as a front end spells it.</summary>
    public string Spell(Func<Mention, string> spelling) =>
        _parts is [string only]
            ? only
            : string.Concat(_parts.Select(part => part is Mention mention ? spelling(mention) : (string)part));

    /// <summary>Lets [Of(Exception)] find this again in an exception that was made from its text.</summary>
    public TException AttachTo<TException>(TException error)
        where TException : Exception
    {
        error.Data[ExceptionKey] = this;
        return error;
    }

    public FormatException ToFormatException() => AttachTo(new FormatException(ToString()));

    public bool Equals(Message? other) => other is not null && _parts.SequenceEqual(other._parts);

    public override bool Equals(object? obj) => Equals(obj as Message);

    public override int GetHashCode() => _parts.Aggregate(0, HashCode.Combine);

    /// <summary>Files, reports and a library's callers get the tool's spelling.</summary>
    public override string ToString() => Spell(Flags.Spell);
}
