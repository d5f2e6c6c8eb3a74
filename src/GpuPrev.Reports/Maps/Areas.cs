using System.Text.Json;
using GpuPrev.Tables.Reading;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace GpuPrev.Reports;

/// <summary>One feature of a map.</summary>
internal sealed record Area(string Key, Geometry Shape)
{
    /// <summary>Its other properties, but for those that only number or measure a shape.</summary>
    public string Description { get; init; } = "";
}

/// <summary>Reads a map's areas from GeoJSON (RFC 7946).</summary>
internal static class Areas
{
    private static readonly JsonSerializerOptions Shapes = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <exception cref="UsageException">The file is no such map, or its features lack the key.</exception>
    public static Area[] Read(AreaMap map, Terminal terminal)
    {
        using Stream file = terminal.OpenFile(map.Path);
        try
        {
            using var document = JsonDocument.Parse(file);
            JsonElement[] features = FeaturesOf(document.RootElement);
            if (!features.Any(feature => KeyOf(feature, map.Key) is not null))
            {
                string[] names = [.. features.SelectMany(PropertiesOf).Select(property => property.Name).Distinct()];
                Message fault =
                    map.Key.Length == 0
                        ? Message.Of($"{Setting("map")} needs {Setting("map-key")}")
                        : Message.Of($"{Setting("map-key", map.Key)}: no feature has that property");
                throw new UsageException(
                    $"{fault}; the properties in '{map.Path}' are {(names.Length == 0 ? "none" : Text.Some(names, 40))}"
                );
            }

            Area[] areas = [.. features.Select(feature => AreaOf(feature, map.Key)).OfType<Area>()];
            return areas.Length > 0 ? areas : throw new FormatException("no feature has an outline or a point");
        }
        catch (Exception error)
            when (error is JsonException or FormatException or ArgumentException or InvalidOperationException)
        {
            throw new UsageException(
                $"{Setting("map")}: '{map.Path}' cannot be read as GeoJSON: {error.Message}",
                error
            );
        }
    }

    private static JsonElement[] FeaturesOf(JsonElement root) =>
        (
            root.ValueKind == JsonValueKind.Object && root.TryGetProperty("type", out JsonElement type)
                ? type.ToString()
                : null
        ) switch
        {
            "FeatureCollection" when root.TryGetProperty("features", out JsonElement features) =>
            [
                .. features.EnumerateArray(),
            ],
            "Feature" => [root],
            "Topology" => throw new FormatException("it is TopoJSON; export it as GeoJSON"),
            _ => throw new FormatException("it holds no features"),
        };

    /// <summary>A feature's own id counts as one.</summary>
    private static IEnumerable<JsonProperty> PropertiesOf(JsonElement feature) =>
        (
            feature.TryGetProperty("properties", out JsonElement properties)
            && properties.ValueKind == JsonValueKind.Object
                ? [.. properties.EnumerateObject()]
                : Array.Empty<JsonProperty>()
        ).Concat(feature.EnumerateObject().Where(member => member.Name == "id"));

    private static string? KeyOf(JsonElement feature, string key) =>
        PropertiesOf(feature)
            .Where(property => property.Name.Equals(key, StringComparison.OrdinalIgnoreCase))
            .OrderBy(property => property.Name != key)
            .Select(property =>
                property.Value.ValueKind == JsonValueKind.Number
                    ? Text.Of($"{property.Value.GetDouble():0.########}")
                    : property.Value.ToString()
            )
            .FirstOrDefault();

    private static Area? AreaOf(JsonElement feature, string key) =>
        feature.TryGetProperty("geometry", out JsonElement geometry)
        && geometry.Deserialize<Geometry>(Shapes) is { IsEmpty: false } shape
            ? new(KeyOf(feature, key) ?? "", shape) { Description = DescriptionOf(feature, key) }
            : null;

    private static string DescriptionOf(JsonElement feature, string key)
    {
        static bool IsOfShape(string name) =>
            ColumnNames
                .Split(name)
                .Exists(word => word is "fid" or "objectid" or "shape" or "length" or "perimeter" or "part");
        IEnumerable<JsonProperty> telling = PropertiesOf(feature)
            .Where(property =>
                !property.Name.Equals(key, StringComparison.OrdinalIgnoreCase) && !IsOfShape(property.Name)
            )
            .Where(property => property.Value.ValueKind != JsonValueKind.Number || property.Value.TryGetInt64(out _));
        return string.Join(", ", telling.Select(property => $"{property.Name} {property.Value}"));
    }
}
