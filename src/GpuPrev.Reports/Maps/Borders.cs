using GpuPrev.Tables.Reading;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace GpuPrev.Reports;

/// <summary>
/// Finds which areas share a border. A corner alone is none. Borders that were drawn or simplified apart do not quite meet, so
/// they may be a small share of the smaller area's width apart.
/// </summary>
internal static class Borders
{
    private const double ToleranceOfWidth = 0.015;

    /// <summary>How many of an outline's points, a tolerance apart, must lie that near the other. At a corner three do.</summary>
    private const int FewestPoints = 5;

    /// <summary>The pairs of keys, and each paired with itself, so that islands are known too.</summary>
    public static (string One, string Other)[] Among(Area[] features)
    {
        IGrouping<string, Area>[] byKey =
        [
            .. features.Where(feature => feature.Key.Length > 0).GroupBy(feature => feature.Key),
        ];
        Check(byKey);
        Outline[] outlines =
        [
            .. byKey.Select(
                (own, number) =>
                    new Outline(
                        number,
                        [.. own.SelectMany(feature => PolygonExtracter.GetPolygons(feature.Shape)).Cast<Polygon>()]
                    )
            ),
        ];
        HashSet<(int, int)> pairs = WithCommonSides(outlines);
        var index = new STRtree<Outline>();
        Array.ForEach(outlines, outline => index.Insert(outline.Reach, outline));
        foreach (Outline outline in outlines)
        {
            foreach (
                Outline larger in index
                    .Query(outline.Reach)
                    .Where(other => (other.Tolerance, other.Number).CompareTo((outline.Tolerance, outline.Number)) > 0)
            )
            {
                if (!pairs.Contains(PairOf(outline.Number, larger.Number)) && outline.RunsAlong(larger))
                {
                    pairs.Add(PairOf(outline.Number, larger.Number));
                }
            }
        }

        return
        [
            .. byKey.Select(own => (own.Key, own.Key)),
            .. pairs.Order().Select(pair => (byKey[pair.Item1].Key, byKey[pair.Item2].Key)),
        ];
    }

    private static void Check(IGrouping<string, Area>[] byKey)
    {
        if (Namesakes.Among(byKey) is [_, ..] shared)
        {
            throw new UsageException(
                $"the map has several places named {Wording.Quoted(shared.Select(own => own.Key))}, so their neighbours are not clear; choose a {Setting("map-key")} that tells them apart, or give {Setting("neighbours")}"
            );
        }

        if (Array.Find(byKey, own => own.All(feature => feature.Shape.Area == 0)) is { } flat)
        {
            throw new UsageException(
                $"the map has no outline for {Wording.Quoted(flat.Key)}, so it has no borders; give {Setting("neighbours")}"
            );
        }
    }

    private static (int, int) PairOf(int one, int other) => (Math.Min(one, other), Math.Max(one, other));

    /// <summary>In most maps, neighbours have the very same points along their border.</summary>
    private static HashSet<(int, int)> WithCommonSides(Outline[] outlines)
    {
        HashSet<(int, int)> pairs = [];
        Dictionary<(double, double, double, double), int> owners = [];
        foreach (Outline outline in outlines)
        {
            foreach (
                (Coordinate one, Coordinate next) in outline.Rings.SelectMany(ring =>
                    ring.Coordinates.Zip(ring.Coordinates.Skip(1))
                )
            )
            {
                var side = one.CompareTo(next) < 0 ? (one.X, one.Y, next.X, next.Y) : (next.X, next.Y, one.X, one.Y);
                if (!one.Equals2D(next) && !owners.TryAdd(side, outline.Number) && owners[side] != outline.Number)
                {
                    pairs.Add(PairOf(owners[side], outline.Number));
                }
            }
        }

        return pairs;
    }

    private sealed class Outline
    {
        private readonly MultiPolygon _shape;

        public Outline(int number, Polygon[] polygons)
        {
            Number = number;
            _shape = new(polygons);
            Rings = [.. polygons.SelectMany(polygon => polygon.InteriorRings.Prepend(polygon.ExteriorRing))];
            Tolerance = ToleranceOfWidth * Math.Sqrt(_shape.Area);
            Reach = _shape.EnvelopeInternal.Copy();
            Reach.ExpandBy(Tolerance);
        }

        public int Number { get; }

        public LineString[] Rings { get; }

        public double Tolerance { get; }

        public Envelope Reach { get; }

        private IndexedFacetDistance Distances => field ??= new(_shape);

        private IndexedPointInAreaLocator Inside => field ??= new(_shape);

        /// <summary>Points along it, no nearer to each other than the tolerance.</summary>
        private IEnumerable<Coordinate> Points =>
            Rings.SelectMany(ring => Spaced(Densifier.Densify(ring, Tolerance / 2).Coordinates));

        public bool RunsAlong(Outline other)
        {
            bool IsNear(Coordinate point) =>
                other.Reach.Contains(point)
                && (
                    other.Inside.Locate(point) != Location.Exterior
                    || other.Distances.IsWithinDistance(new Point(point), Tolerance)
                );

            return Points.Where(IsNear).Skip(FewestPoints - 1).Any();
        }

        private IEnumerable<Coordinate> Spaced(Coordinate[] points)
        {
            Coordinate? last = null;
            foreach (
                Coordinate point in points.Skip(1).Where(point => last is null || point.Distance(last) >= Tolerance)
            )
            {
                yield return last = point;
            }
        }
    }
}
