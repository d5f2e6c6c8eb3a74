using GpuPrev.Priors;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GpuPrev.Studies;

/// <summary>Reads a study file: YAML whose every value is a word or a flat list.</summary>
internal sealed class StudyParser
{
    public const int Version = 1;

    private const long MostSets = 1_000_000;

    private static readonly string[] Keys =
    [
        "version",
        .. StudyDesign.VariableNames,
        "sets",
        "replicates",
        "methods",
        "levels",
        "prior",
        "interval",
        "ess",
    ];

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
            throw Fault(
                line,
                "this is not a study file's YAML; write one 'name: value' to a line, unindented, "
                    + "with a space after the colon and lists as [a, b]"
            );
        }
    }

    public static StudyDesign Parse(string text) => new StudyParser(text).Design();

    private static FormatException Fault(long line, string remedy) => new($"line {line}: {remedy}");

    private static double Share(string text) =>
        Notation.TryNumber(text, out double value) && value is >= 0 and <= 1
            ? value
            : throw new FormatException(
                $"'{text}' is not a proportion; write a number from 0 to 1, or a percentage with %"
            );

    private static double Whole(string text, double most = Survey.MostTested)
    {
        bool isWhole = Notation.TryNumber(text, out double value) && double.IsInteger(value);
        bool isPercentage = text.Contains('%', StringComparison.Ordinal);
        bool mayHaveSeparator = text.Length > 4 && text[^4] == '.';
        if (!isWhole || value < 1 || value > most || isPercentage || mayHaveSeparator)
        {
            throw new FormatException(
                Text.Of($"'{text}' must be a whole number from 1 to {most:0}, without separators")
            );
        }

        return value;
    }

    private static Method[] ReadMethods(Entry entry) =>
        entry.Values is ["all"] ? Estimation.Methods.All : [.. entry.Values.Select(Text.Parse<Method>).Distinct()];

    private static double Level(string text)
    {
        double level = Share(text);
        return level is > 0 and < 1 ? level : throw new FormatException("a level lies between 0 and 1, such as 0.95");
    }

    private static Proportion ReadPrior(Entry entry)
    {
        var prior = Proportion.Parse(entry.Single);
        return prior.IsExact ? throw new FormatException("write a distribution, such as beta(1, 1)") : prior;
    }

    private static long ReadSets(Entry entry, bool isRandom)
    {
        long sets = (long)Whole(entry.Single, MostSets);
        if (!isRandom && sets != 1)
        {
            throw new FormatException("nothing is drawn at random, so the grid fixes the sets; remove this line");
        }

        return sets;
    }

    private static double ReadVersion(Entry entry)
    {
        double version = Whole(entry.Single);
        return version <= Version
            ? version
            : throw new FormatException($"this release reads up to version {Version}; upgrade it");
    }

    private static Variable ReadVariable(string name, Entry entry)
    {
        bool isSize = name[0] == 'n';
        bool mayBeKnown = isSize && name != "n";
        double Size(string text) => mayBeKnown && text.Trim() == "known" ? 0 : Whole(text);
        double Value(string text) => isSize ? Size(text) : Share(text);
        string List(double[] values) =>
            string.Join(", ", values.Select(value => isSize && value == 0 ? "known" : Text.Of($"{value}")));
        if (
            entry is not { IsList: false, Values: [[.., ')'] call] }
            || call.Split('(', 2) is not [var function, var inside]
        )
        {
            double[] grid = [.. entry.Values.Select(Value)];
            return new(List(grid), grid);
        }

        string[] words = inside[..^1].Split(',');
        function = function.Trim();
        double[] arguments = function is "beta" ? [] : [.. words.Select(Value)];
        string examples = isSize
            ? "integers(50, 2000) or choose(50, 100, 200)"
            : "uniform(0.6, 1), beta(2, 8) or choose(0.1, 0.2)";
        return (function, isSize, arguments) switch
        {
            ("choose", _, _) => new($"choose({List(arguments)})", [0], uniform =>
                arguments[(int)(uniform * arguments.Length)]
            ),
            ("uniform", false, [var low, var high]) when low < high => new(
                $"uniform({List(arguments)})",
                [0],
                uniform => low + (uniform * (high - low))
            ),
            ("integers", true, [> 0 and var low, var high]) when low <= high => new(
                $"integers({List(arguments)})",
                [0],
                uniform => low + Math.Floor(uniform * (high - low + 1))
            ),
            ("beta", false, _) when Proportion.Parse(call) is var beta => new(beta.ToString(), [0], uniform =>
                BetaFit.Quantile(beta.A, beta.B, uniform)
            ),
            _ => throw new FormatException($"cannot read '{call}'; write {examples}, lowest first"),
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
                throw Fault(
                    key.Start.Line,
                    $"'{key.Value}' is set on line {_entries[key.Value].Line} already; keep one"
                );
            }
        }

        parser.Consume<MappingEnd>();
        parser.Consume<DocumentEnd>();
        parser.Consume<StreamEnd>();
    }

    private TValue Read<TValue>(string key, Func<Entry, TValue> read, string? fallback, string? example = null)
    {
        if (!_entries.TryGetValue(key, out Entry? entry))
        {
            if (fallback is null)
            {
                long lastLine = _entries.Values.Select(each => each.Line).DefaultIfEmpty().Max();
                throw Fault(lastLine + 1, $"'{key}' is missing; add a line such as '{key}: {example}'");
            }

            entry = new(Line: 0, [fallback], IsList: false);
        }

        try
        {
            return read(entry);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw Fault(entry.Line, $"{key}: {error.Message}");
        }
    }

    private Variable ReadVariable(string name)
    {
        bool isValidationSize = name.StartsWith("n_", StringComparison.Ordinal);
        string? fallback = isValidationSize ? "known" : null;
        string example = name == "n" ? "[100, 500]" : "[0.8, 0.9]";
        return Read(name, entry => ReadVariable(name, entry), fallback, example);
    }

    private void RefuseUnknownSettings()
    {
        if (_entries.Keys.FirstOrDefault(key => !Keys.Contains(key)) is { } unknown)
        {
            string remedy =
                unknown == "seed" ? "give the seed with the run" : "the settings are " + string.Join(", ", Keys);
            throw Fault(_entries[unknown].Line, $"there is no setting '{unknown}'; {remedy}");
        }
    }

    private StudyDesign Design()
    {
        Read("version", ReadVersion, fallback: null, example: $"{Version}");
        RefuseUnknownSettings();

        Variable[] variables = [.. StudyDesign.VariableNames.Select(ReadVariable)];
        Method[] methods = Read("methods", ReadMethods, fallback: "all");
        double[] levels = Read("levels", entry => entry.Values.Select(Level).Distinct().ToArray(), fallback: "0.95");
        Proportion prior = Read("prior", ReadPrior, fallback: "beta(1,1)");
        CredibleInterval interval = Read(
            "interval",
            entry => Text.Parse<CredibleInterval>(entry.Single),
            fallback: "hdi"
        );
        int effectiveDraws = (int)Read("ess", entry => Whole(entry.Single, 1e7), fallback: "10000");
        var design = new StudyDesign(
            variables,
            Draws: 1,
            Replicates: 1,
            methods,
            levels,
            prior,
            interval,
            effectiveDraws
        );

        // A setting that the design does not need may be left out.
        string? usualSets = design.IsRandom ? null : "1";
        string? usualReplicates = design.IsExact ? "1" : null;
        long draws = Read("sets", entry => ReadSets(entry, design.IsRandom), usualSets, example: "1000");
        long replicates = (long)Read("replicates", entry => Whole(entry.Single), usualReplicates, example: "1000");

        double sets = variables.Aggregate((double)draws, (product, variable) => product * variable.Grid.Length);
        if (sets > MostSets)
        {
            long line = _entries.GetValueOrDefault("sets", _entries["n"]).Line;
            throw Fault(line, $"the grid and the draws come to more than {MostSets} parameter sets; use fewer");
        }

        return design with
        {
            Draws = draws,
            Replicates = design.IsExact ? 1 : replicates,
        };
    }

    private sealed record Entry(long Line, string[] Values, bool IsList)
    {
        public string Single => IsList ? throw new FormatException("write one value, not a list") : Values[0];
    }
}
