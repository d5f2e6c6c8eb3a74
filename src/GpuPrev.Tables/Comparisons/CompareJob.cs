using GpuPrev.Comparisons;

namespace GpuPrev.Tables;

/// <summary>What a report of <c>compare</c> shows.</summary>
internal sealed record ComparisonFindings(
    CompareJob Job,
    SampleTable Table,
    string Reference,
    ComparisonMethod Method,
    IReadOnlyList<Comparison> Results
) : Findings;

/// <summary>Compares groups' true prevalences, as <c>gpuprev compare</c> does.</summary>
/// <param name="input">The table, of persons or of counts.</param>
/// <param name="between">The column of the groups or waves.</param>
public sealed class CompareJob(TableInput input, string between) : DesignJob(input)
{
    /// <summary>The column of the groups or waves.</summary>
    [Setting(
        "between",
        SettingType.Column,
        "Compare between",
        "The column of the groups or waves.",
        RequiredAs = "wave"
    )]
    public string Between { get; private init; } = between ?? throw new ArgumentNullException(nameof(between));

    /// <summary>The group that the others are set against. By default, the table's first that is known.</summary>
    [Setting(
        "reference",
        SettingType.Text,
        "Reference group",
        "The group that the others are compared with. Default: the first.",
        Placeholder = "LABEL"
    )]
    public string? Reference { get; init; }

    /// <summary>How to compare.</summary>
    public CompareOptions Options { get; init; } = new();

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CompareOptions options = terminal.Attach(Options) with { KeepsDraws = DrawsOutput is not null };
        options.Validate();
        using InputFile file = OpenInput(options, terminal);
        var table = new SampleTable(this, file, Between, options);
        string reference = FindReference(table.Domains.Columns[^1], terminal);

        var plan = new ComparisonPlan(table.Design, !Design.IsSimple, table.Sensitivity, table.Specificity, options);
        bool usesBayes = plan.Method == ComparisonMethod.Bayes;
        CheckBayesSettings(usesBayes, table.Sample.Domains);
        string PartOf(int domain) => string.Join('\0', table.Domains.LabelsOf(domain)[..^1]);
        PlacedComparison[] results = plan.Run(
            PartOf,
            domain => table.Domains.LabelsOf(domain)[^1] == reference,
            terminal.Cancellation
        );

        Dictionary<int, int> ranks = table
            .Domains.InOrder()
            .Index()
            .ToDictionary(each => each.Item, each => each.Index);
        bool hasOrder = Array.Exists(table.Domains.Columns, column => column.Facts.Order is not null);
        results =
        [
            .. results
                .OrderBy(each => hasOrder ? ranks[each.Number] : 0)
                .Select(each => each with { Result = each.Result.With(InputNotices(table, each)) }),
        ];
        StatusCounts counts = ComparisonOutput.Write(Output, table.Domains, reference, results, usesBayes, terminal);
        WriteDraws(results, terminal);
        WriteSummary(table, terminal);
        Comparison Named(PlacedComparison each) =>
            each.Result with
            {
                Domain = PartOf(each.Number).Replace("\0", ", ", StringComparison.Ordinal),
                Group = table.Domains.LabelsOf(each.Number)[^1],
                Apparent = each.Reference is { } from
                    ? (Math.Min(from.Apparent, each.Other.Apparent), Math.Max(from.Apparent, each.Other.Apparent))
                    : default,
            };
        Report?.Write(
            new ComparisonFindings(this, table, reference, plan.Method, Array.ConvertAll(results, Named)),
            new(CommandLine, terminal)
            {
                Backend = plan.Backend,
                Seed = usesBayes ? options.Seed : null,
                InputHash = file.Sha256,
            }
        );
        return counts.Conclude(terminal);
    }

    private bool IsUnknown(string label) => UnknownLabels.Contains(label, new(Input.Missing));

    private NoticeList InputNotices(SampleTable table, PlacedComparison comparison)
    {
        bool isOfUnknown = IsUnknown(table.Domains.LabelsOf(comparison.Number)[^1]);
        NoticeList ofReference = comparison.ReferenceNumber is { } number ? table.NoticesOf(number) : [];
        return Contrasts
            .OfBoth(ofReference, table.NoticesOf(comparison.Number))
            .With(
                isOfUnknown
                    ? Notice.Remark(NoticeCode.UnknownLabel, $"these are the persons whose {Between} is not known")
                    : null
            );
    }

    private string FindReference(LabelColumn groups, Terminal terminal)
    {
        if (groups.Labels.Count < 2)
        {
            throw new UsageException(
                $"{Setting("between", Between)}: the column has only one group, so there is nothing to compare"
            );
        }

        if (Reference is null)
        {
            string first = groups.InOrder().FirstOrDefault(label => !IsUnknown(label))
                ?? throw new UsageException(
                    $"{Setting("between", Between)}: no label is known; choose one with {Setting("reference")}"
                );
            terminal.Tell(
                NoticeCode.ReferenceChosen,
                $"the reference is {Wording.Quoted(first)}, which comes first; {Setting("reference")} chooses another",
                ("label", first)
            );
            return first;
        }

        return groups.Find(Reference) is >= 0 and var found
            ? groups.Labels[found]
            : throw new UsageException(
                $"{Setting("reference", Reference)}: column '{groups.Heading}' has no such group, only {Wording.Quoted(groups.Labels)}"
            );
    }

    private void CheckBayesSettings(bool usesBayes, long domains)
    {
        const int ValuesPerEffectiveDraw = 4 * 3;
        if (!usesBayes)
        {
            UsageException.ThrowIfGiven(
                $"needs {Setting("method", "bayes")}",
                ("draws", DrawsOutput),
                ("threshold", Options.Threshold)
            );
        }
        else if (DrawsOutput is not null)
        {
            DrawsFile.CheckSize(domains * ValuesPerEffectiveDraw * Options.EffectiveDraws);
        }
    }

    /// <summary>
    /// They are the draws behind the differences. If there are several, the names end in each one's place.
    /// </summary>
    private void WriteDraws(PlacedComparison[] results, Terminal terminal)
    {
        if (DrawsOutput is { } path)
        {
            Draws?[] all =
            [
                .. results.Where(each => each.Result.Measure == Measure.Difference).Select(each => each.Result.Draws),
            ];
            IEnumerable<(string, Draws)> fits = all.Index()
                .Where(each => each.Item is not null)
                .Select(each => (all.Length > 1 ? $"[{each.Index + 1}]" : "", each.Item!));
            DrawsFile.Write(path, [.. fits], terminal);
        }
    }
}
