using GpuPrev.Studies;

namespace GpuPrev;

/// <summary>A simulation study, as a study file describes it.</summary>
public sealed class Study
{
    private Study(string text, StudyDesign design)
    {
        Text = text;
        Design = design;
    }

    /// <summary>The names that <see cref="Preset"/> knows.</summary>
    public static IReadOnlyList<string> Presets { get; } = ["flor-2020", "reiczigel-2010"];

    /// <summary>The study file, to print or edit.</summary>
    public string Text { get; }

    internal StudyDesign Design { get; }

    /// <summary>Reads a study file.</summary>
    /// <exception cref="FormatException">It is wrong; the message names the line and the remedy.</exception>
    public static Study Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(text, StudyParser.Parse(text));
    }

    /// <summary>One of the published studies.</summary>
    public static Study Preset(string name)
    {
        Require.That(Presets.Contains(name), $"the presets are {string.Join(" and ", Presets)}");
        using var reader = new StreamReader(typeof(Study).Assembly.GetManifestResourceStream(name + ".yaml")!);
        return Parse(reader.ReadToEnd());
    }

    internal Study SolvedBy(Solver solver) => new(Text, Design with { Solver = solver });
}

/// <summary>How to run a study.</summary>
public sealed record StudyOptions : RunOptions
{
    /// <summary>
    /// A file that receives each finished part, and from which a killed run resumes. Keep it while the results' tables
    /// are being read. Without one, the parts are held in memory, at about 150 bytes a data set.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>How <see cref="Method.Bayes"/> is computed.</summary>
    public Solver Solver { get; init; }
}
