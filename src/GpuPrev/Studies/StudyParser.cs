using GpuPrev.Priors;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GpuPrev.Studies;

/// <summary>Reads a study file: YAML whose every value is a word or a flat list.</summary>
internal sealed class StudyParser
{
    public const int Version = 1;

    private const long MostSets = 1_000_000;

    private static readonly string[] Keys = ["version", .. StudyDesign.VariableNames, "sets", "replicates", "methods", "levels", "prior", "interval", "ess"];

    private readonly Dictionary<string, Entry> _entries = [];

    private StudyParser(string text)
    {
        var parser = new Parser(new StringReader(text.TrimStart('\uFEFF')));
        try
        {
            ReadEntries(parser);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            long line = (error as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1;
            throw Fault(line, "this is not a study file's YAML; write one 'name: value' to a line, unindented, with a space after the colon and lists as [a, b]");
        }
    }

    public static StudyDesign Parse(string text) => new StudyParser(text).Design();

    private static FormatException Fault(long line, string mend) => new($"line {line}: {mend}");

    private static double Share(string text) => Notation.TryNumber(text, out double value) && value is >= 0 and <= 1
        ? value
        : throw new FormatException($"'{text}' is not a proportion; write a number from 0 to 1, or a percentage with %");

    private static double Whole(string text, double most = Survey.MostTested) =>
        Notation.TryNumber(text, out double value) && double.IsInteger(value) && value >= 1 && value <= most && !text.Contains('%', StringComparison.Ordinal) && !(text.Length > 4 && text[^4] == '.')
            ? value
            : throw new FormatException(Text.Of($"'{text}' must be a whole number from 1 to {most:0}, without separators"));

    private static Variable ReadVariable(string name, Entry entry)
    {
        bool isSize = name[0] == 'n';
        double Value(string text) => !isSize ? Share(text) : name != "n" && text.Trim() == "known" ? 0 : Whole(text);
        string List(double[] values) => string.Join(", ", values.Select(value => isSize && value == 0 ? "known" : Text.Of($"{value}")));
        if (entry is not { IsList: false, Values: [[.., ')'] call] } || call.Split('(', 2) is not [var function, var inside])
        {
            double[] grid = [.. entry.Values.Select(Value)];
            return new(List(grid), grid);
        }

        string[] words = inside[..^1].Split(',');
        double[] arguments = (function = function.Trim()) is "beta" ? [] : [.. words.Select(Value)];
        return (function, isSize, arguments) switch
        {
            ("choose", _, _) => new($"choose({List(arguments)})", [0], uniform => arguments[(int)(uniform * arguments.Length)]),
            ("uniform", false, [var low, var high]) when low < high => new($"uniform({List(arguments)})", [0], uniform => low + (uniform * (high - low))),
            ("integers", true, [> 0 and var low, var high]) when low <= high => new($"integers({List(arguments)})", [0], uniform => low + Math.Floor(uniform * (high - low + 1))),
            ("beta", false, _) when Proportion.Parse(call) is var beta => new(beta.ToString(), [0], uniform => BetaFit.Quantile(beta.A, beta.B, uniform)),
            _ => throw new FormatException($"cannot read '{call}'; write {(isSize ? "integers(50, 2000) or choose(50, 100, 200)" : "uniform(0.6, 1), beta(2, 8) or choose(0.1, 0.2)")}, lowest first"),
        };
    }

    private void ReadEntries(Parser parser)
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            return;
        }

        parser.Consume<MappingStart>();
        while (parser.TryConsume<Scalar>(out Scalar? key))
        {
            List<string> values = [];
            bool isList = parser.TryConsume<SequenceStart>(out _);
            while ((isList || values.Count == 0) && parser.TryConsume<Scalar>(out Scalar? value))
            {
                values.Add(value.Value);
            }

            if ((isList && !parser.TryConsume<SequenceEnd>(out _)) || values is [] or [""])
            {
                throw Fault(key.Start.Line, $"'{key.Value}' needs one value or a flat list, such as [1, 2]");
            }

            if (!_entries.TryAdd(key.Value, new(key.Start.Line, [.. values], isList)))
            {
                throw Fault(key.Start.Line, $"'{key.Value}' is set on line {_entries[key.Value].Line} already; keep one");
            }
        }

        parser.Consume<MappingEnd>();
        parser.Consume<DocumentEnd>();
        parser.Consume<StreamEnd>();
    }

    private TValue Read<TValue>(string key, Func<Entry, TValue> read, string? fallback, string? example = null)
    {
        Entry entry = _entries.GetValueOrDefault(key) ?? new(0, [fallback ?? throw Fault(_entries.Values.Select(each => each.Line).DefaultIfEmpty().Max() + 1, $"'{key}' is missing; add a line such as '{key}: {example}'")], false);
        try
        {
            return read(entry);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw Fault(entry.Line, $"{key}: {error.Message}");
        }
    }

    private StudyDesign Design()
    {
        Read("version", entry => Whole(entry.Single) <= Version ? 0 : throw new FormatException($"this release reads up to version {Version}; upgrade it"), null, $"{Version}");
        if (_entries.Keys.FirstOrDefault(key => !Keys.Contains(key)) is { } unknown)
        {
            throw Fault(_entries[unknown].Line, $"there is no setting '{unknown}'; {(unknown == "seed" ? "give the seed with the run, as --seed" : "the settings are " + string.Join(", ", Keys))}");
        }

        Variable[] variables = [.. StudyDesign.VariableNames.Select(name => Read(name, entry => ReadVariable(name, entry), name.StartsWith("n_", StringComparison.Ordinal) ? "known" : null, name == "n" ? "[100, 500]" : "[0.8, 0.9]"))];
        var design = new StudyDesign(
            variables,
            1,
            1,
            Read<Method[]>("methods", entry => entry.Values is ["all"] ? Enum.GetValues<Method>() : [.. entry.Values.Select(Text.Parse<Method>).Distinct()], "all"),
            Read<double[]>("levels", entry => [.. entry.Values.Select(text => Share(text) is > 0 and < 1 and var level ? level : throw new FormatException("a level lies between 0 and 1, such as 0.95")).Distinct()], "0.95"),
            Read("prior", entry => Proportion.Parse(entry.Single) is { IsExact: false } prior ? prior : throw new FormatException("write a distribution, such as beta(1, 1)"), "beta(1,1)"),
            Read("interval", entry => Text.Parse<CredibleInterval>(entry.Single), "hdi"),
            (int)Read("ess", entry => Whole(entry.Single, 1e7), "10000"));
        long draws = (long)Read("sets", entry => Whole(entry.Single, MostSets) is var sets && (design.IsRandom || sets == 1) ? sets : throw new FormatException("nothing is drawn at random, so the grid fixes the sets; remove this line"), design.IsRandom ? null : "1", "1000");
        long replicates = (long)Read("replicates", entry => Whole(entry.Single), design.IsExact ? "1" : null, "1000");
        return variables.Aggregate((double)draws, (sets, variable) => sets * variable.Grid.Length) <= MostSets
            ? design with { Draws = draws, Replicates = design.IsExact ? 1 : replicates }
            : throw Fault(_entries.GetValueOrDefault("sets", _entries["n"]).Line, $"the grid and the draws come to more than {MostSets} parameter sets; use fewer");
    }

    private sealed record Entry(long Line, string[] Values, bool IsList)
    {
        public string Single => IsList ? throw new FormatException("write one value, not a list") : Values[0];
    }
}
