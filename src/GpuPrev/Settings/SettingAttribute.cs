namespace GpuPrev.Settings;

/// <summary>
/// Declares that a property is a setting. The tool's flag and its help, the page's control, <c>gpuprev describe</c> and a
/// shard's header all follow from this. The default is the property's own first value. A property that is a list takes
/// several values.
/// </summary>
/// <param name="name">Its fixed name, in lower case with hyphens.</param>
/// <param name="type">How its text is read.</param>
/// <param name="label">What a form calls it.</param>
/// <param name="help">A sentence or two. The default and what it needs are added to them.</param>
[AttributeUsage(AttributeTargets.Property)]
internal class SettingAttribute(string name, SettingType type, string label, string help) : Attribute
{
    public string Name => name;

    public SettingType Type => type;

    public string Label => label;

    public string Help { get; set; } = help;

    public Topic Topic { get; set; } = type.IsOutput() ? Topic.Output : Topic.Analysis;

    /// <summary>What stands for the value in the help, where the type's usual word says too little.</summary>
    public string? Placeholder { get; set; }

    /// <summary>The lowest number that is allowed.</summary>
    public double Least { get; set; } = double.NegativeInfinity;

    public double Most { get; set; } = double.PositiveInfinity;

    /// <summary>For a setting that must be given: a value to show the user who has left it out.</summary>
    public string? RequiredAs { get; set; }

    /// <summary>Another setting, without which this one has no meaning.</summary>
    public string? Needs { get; set; }

    /// <summary>Whether a setting that is left out means something else than its property's first value.</summary>
    public bool HidesDefault { get; set; }
}

/// <summary>What a setting is about. Help and forms keep to this order.</summary>
internal enum Topic
{
    Analysis,
    Preparing,
    Sampling,
    Reading,
    Output,

    /// <summary>Where the work runs. The page never gives these.</summary>
    Machine,
}
