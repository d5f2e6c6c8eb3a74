using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

/// <summary>
/// <c>spatial(AREA)</c>: BYM2, over all the areas of the sample, the census and the map. One with no neighbour is an
/// island.
/// </summary>
internal sealed partial class SpatialTerm : FieldTerm
{
    private const int MostNamed = 8;

    /// <summary>The areas of the sample and the census, and those of the map.</summary>
    private readonly string[] _inData;
    private readonly string[] _onMap;

    private SpatialTerm(TermData data)
        : base(data)
    {
        IReadOnlyList<(string One, string Other)>? pairs = Model.Options.Neighbours;
        Require.That(
            pairs is not null,
            $"spatial({Name}) needs {Setting("neighbours")}, or {Setting("map")} with {Setting("map-key")}"
        );
        _inData = [.. SampledLabels().Union(Model.Population.Labels(Name))];
        _onMap = [.. pairs.SelectMany(pair => (string[])[pair.One, pair.Other]).Distinct()];
        Require.That(
            2 * _inData.Intersect(_onMap).Count() > Math.Min(_inData.Length, _onMap.Length),
            $"the neighbours are not of the areas in '{Name}': they name {Quoted(_onMap)}, and the table {Quoted(_inData)}"
        );
        Labels = [.. _inData.Union(_onMap)];

        Dictionary<string, int> nodes = Labels.Index().ToDictionary(each => each.Item, each => each.Index);
        Edge EdgeOf(int one, int other) => new(Math.Min(one, other), Math.Max(one, other), Weight: 1);

        IEnumerable<Edge> edges = pairs
            .Where(pair => pair.One != pair.Other)
            .Select(pair => EdgeOf(nodes[pair.One], nodes[pair.Other]));
        Map = new(Labels.Length, edges.Distinct().OrderBy(edge => edge.One).ThenBy(edge => edge.Other));
        Require.That(
            Map.Edges.Length > 0,
            $"no two areas are neighbours, so spatial({Name}) can borrow nothing; write (1|{Name})"
        );
    }

    public static TermSyntax Syntax { get; } = new(Pattern(), data => new SpatialTerm(data));

    /// <summary>Its edges all weigh 1.</summary>
    public Graph Map { get; }

    public override string[] Labels { get; }

    public override bool HasMixing => true;

    public override double PriorScale => Model.Options.EffectScale;

    public override string Description =>
        $"{Labels.Length} areas of {Name} with {Map.Edges.Length} borders, in {Counted(Map.Parts.Length, "connected part")} and {Counted(Map.Islands.Length, "island")}"
        + (Map.Islands.Length == 0 ? "" : $" ({Quoted(Map.Islands.Select(node => Labels[node]))})");

    /// <summary>Names that are left over on both sides are probably the same areas, spelled in two ways.</summary>
    public override NoticeList Notices
    {
        get
        {
            string[] onlyInData = [.. _inData.Except(_onMap)];
            string[] onlyOnMap = [.. _onMap.Except(_inData)];
            string ofData = $"{Name} {Quoted(onlyInData)} is not among the neighbours, and is taken for an island";
            string ofMap = $"{Quoted(onlyOnMap)} is only among the neighbours, and gets no row";
            (bool IsDoubt, string? Text) found = (onlyInData.Length, onlyOnMap.Length) switch
            {
                (0, 0) => (false, null),
                (0, _) => (false, ofMap),
                (_, 0) when onlyInData.Length <= Math.Max(2, _inData.Length / 10) => (false, ofData),
                (_, 0) => (true, $"{ofData}: add their borders, or pair each true island with itself"),
                _ => (
                    true,
                    $"{ofData}, while {ofMap}: if they are the same, label them alike, and if not, pair each island with itself"
                ),
            };
            return found.Text is null
                ? []
                :
                [
                    Notice.DoubtIf(
                        found.IsDoubt,
                        NoticeCode.NeighboursMismatch,
                        found.Text,
                        ("only_in_data", onlyInData.Length),
                        ("only_on_map", onlyOnMap.Length)
                    ),
                ];
        }
    }

    /// <summary>
    /// The chains turn a sharp corner at the mixing below which this holds the mean, and the data no longer do. So it is large,
    /// which puts that corner far out in the mixing's tail.
    /// </summary>
    protected override double LevelVariance => 500;

    protected override Graph Prior => field ??= IntrinsicVariances.Scaled(Map);

    private static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Quoted(IEnumerable<string> labels) =>
        Text.Some([.. labels.Select(label => $"'{label}'")], MostNamed);

    [GeneratedRegex($@"^spatial\s*\(\s*{Formula.Name}\)$")]
    private static partial Regex Pattern();
}
