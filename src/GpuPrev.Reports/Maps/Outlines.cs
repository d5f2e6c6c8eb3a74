using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;

namespace GpuPrev.Reports;

/// <summary>Areas as SVG paths, projected and simplified to the size of a figure.</summary>
internal sealed class Outlines
{
    public const int Width = 1000;

    private const double MostHeight = 640;
    private const double Margin = 8;
    private const int MostNamed = 25;

    /// <summary>In pixels: the detail that is dropped, and the size below which an area becomes a dot.</summary>
    private const double Tolerance = 0.35;
    private const double Smallest = 3;

    public Outlines(Area[] areas)
    {
        Geometry[] shapes = Array.ConvertAll(areas, area => area.Shape.Copy());
        Envelope bounds = BoundsOf(shapes);
        bool areDegrees = bounds is { MinX: >= -180.5, MaxX: <= 360.5, MinY: >= -90.5, MaxY: <= 90.5 };
        if (areDegrees && bounds.Width > 180)
        {
            bounds = JoinAcrossDateLine(shapes, bounds);
        }

        // A degree of longitude shrinks as the cosine of the latitude, which is taken at the middle.
        double squeeze = areDegrees ? Math.Cos(double.DegreesToRadians(bounds.Centre.Y)) : 1;
        double scale = Math.Min(
            (Width - (2 * Margin)) / Math.Max(bounds.Width * squeeze, 1e-9),
            MostHeight / Math.Max(bounds.Height, 1e-9)
        );
        Height = (int)Math.Ceiling((bounds.Height * scale) + (2 * Margin));
        AffineTransformation toPixels = AffineTransformation
            .TranslationInstance(-bounds.Centre.X, -bounds.Centre.Y)
            .Scale(scale * squeeze, -scale)
            .Translate(Width / 2.0, Height / 2.0);
        Geometry[] placed = Array.ConvertAll(shapes, toPixels.Transform);
        Paths = Array.ConvertAll(placed, PathOf);
        Names =
            areas.Length > MostNamed
                ? []
                :
                [
                    .. areas
                        .Zip(placed, (area, shape) => (Charts.Clean(area.Key, 20), shape.InteriorPoint))
                        .Where(each => !each.InteriorPoint.IsEmpty)
                        .Select(each => (each.Item1, each.InteriorPoint.X, each.InteriorPoint.Y)),
                ];
    }

    public int Height { get; }

    /// <summary>One for each area.</summary>
    public string[] Paths { get; }

    /// <summary>Where to write each name, if they are few enough to fit.</summary>
    public (string Text, double X, double Y)[] Names { get; }

    private static Envelope BoundsOf(IEnumerable<Geometry> shapes) =>
        shapes.Aggregate(new Envelope(), (bounds, shape) => bounds.ExpandedBy(shape.EnvelopeInternal));

    /// <summary>
    /// Moves the western parts round the globe, if that makes the map much narrower, as for Alaska or Fiji.
    /// </summary>
    private static Envelope JoinAcrossDateLine(Geometry[] shapes, Envelope bounds)
    {
        Geometry[] parts =
        [
            .. shapes.SelectMany(shape => Enumerable.Range(0, shape.NumGeometries).Select(shape.GetGeometryN)),
        ];
        AffineTransformation round = AffineTransformation.TranslationInstance(360, 0);
        bool IsWestern(Geometry part) => part.EnvelopeInternal.MaxX <= 0;
        Envelope joined = BoundsOf(parts.Select(part => IsWestern(part) ? round.Transform(part) : part));
        if (joined.Width > 0.7 * bounds.Width)
        {
            return bounds;
        }

        Array.ForEach(Array.FindAll(parts, IsWestern), part => part.Apply(round));
        Array.ForEach(shapes, shape => shape.GeometryChanged());
        return joined;
    }

    private static string PathOf(Geometry shape)
    {
        var path = new StringBuilder();
        IEnumerable<LineString> rings = PolygonExtracter
            .GetPolygons(shape)
            .Cast<Polygon>()
            .SelectMany(polygon => polygon.InteriorRings.Prepend(polygon.ExteriorRing));
        foreach (
            Coordinate[] ring in rings
                .Select(ring => DouglasPeuckerLineSimplifier.Simplify(ring.Coordinates, Tolerance))
                .Where(ring => ring.Length > 3)
        )
        {
            path.Append('M')
                .AppendJoin(' ', ring.Skip(1).Select(point => Text.Of($"{point.X:0.#} {point.Y:0.#}")))
                .Append('Z');
        }

        Envelope bounds = shape.EnvelopeInternal;
        double radius = shape.Dimension == Dimension.Surface ? Smallest : 2 * Smallest;
        return path.Length > 0 && bounds.MaxExtent > Smallest
            ? path.ToString()
            : Text.Of(
                $"M{bounds.Centre.X - radius:0.#} {bounds.Centre.Y:0.#}a{radius} {radius} 0 1 0 {2 * radius} 0a{radius} {radius} 0 1 0 {-2 * radius} 0Z"
            );
    }
}
