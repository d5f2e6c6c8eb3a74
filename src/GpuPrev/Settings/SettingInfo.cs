using System.Collections;
using System.Reflection;

namespace GpuPrev.Settings;

/// <summary>One setting of a command. The members mean what those of <see cref="SettingAttribute"/> do.</summary>
internal sealed record SettingInfo(string Name, SettingType Type, string Label, string Help)
{
    /// <summary>Null for a setting that is read as text, by its name.</summary>
    public PropertyInfo? Property { get; private init; }

    public Topic Topic { get; init; }

    public string? Placeholder { get; init; }

    public double Least { get; init; } = double.NegativeInfinity;

    public double Most { get; init; } = double.PositiveInfinity;

    public string? RequiredAs { get; init; }

    public string? Needs { get; init; }

    public bool HidesDefault { get; init; }

    public object? Default { get; init; }

    /// <summary>Another name for its flag.</summary>
    public string? Alias { get; init; }

    public bool IsList => PropertyType != typeof(string) && PropertyType.IsAssignableTo(typeof(IEnumerable));

    /// <summary>The type of one value.</summary>
    public Type ValueType =>
        IsList ? PropertyType.GenericTypeArguments[0] : Nullable.GetUnderlyingType(PropertyType) ?? PropertyType;

    public IReadOnlyList<string> Choices
    {
        get => field ?? (ValueType.IsEnum ? Array.ConvertAll(Enum.GetNames(ValueType), Text.Hyphenated) : []);
        init;
    }

    private Type PropertyType => Property?.PropertyType ?? typeof(string);

    /// <summary>Null if the property is no setting.</summary>
    public static SettingInfo? Of(PropertyInfo property) =>
        property.GetCustomAttribute<SettingAttribute>(inherit: false) is not { } declared
            ? null
            : new(declared.Name, declared.Type, declared.Label, declared.Help)
            {
                Property = property,
                Topic = declared.Topic,
                Placeholder = declared.Placeholder,
                Least = declared.Least,
                Most = declared.Most,
                RequiredAs = declared.RequiredAs,
                Needs = declared.Needs,
                HidesDefault = declared.HidesDefault || declared.RequiredAs is not null,
            };

    public object? ValueIn(object owner) => Property!.GetValue(owner);

    /// <exception cref="ArgumentException">The value is outside the limits, or those of its type.</exception>
    public void Check(object? value)
    {
        if (Demand(value) is { } demand)
        {
            Require.That(false, $"{Setting(Name)}: the {char.ToLowerInvariant(Label[0])}{Label[1..]} must {demand}");
        }
    }

    private string? Demand(object? value) =>
        (Type, value) switch
        {
            (SettingType.Level, double and not (> 0 and < 1)) => "lie between 0 and 1, such as 0.95",
            (SettingType.Share, double and not (>= 0 and <= 1)) => "be a proportion from 0 to 1",
            (_, Enum choice) when !Enum.IsDefined(choice.GetType(), choice) =>
                $"be one of {string.Join(", ", Choices)}",
            (_, int or long or double) when !IsWithinLimits(Convert.ToDouble(value, null)) => double.IsFinite(Most)
                ? Text.Of($"be from {Least} to {Most}")
                : Text.Of($"be at least {Least}"),
            _ => null,
        };

    private bool IsWithinLimits(double number) => number >= Least && number <= Most;
}
