using System.Text.Json;
using System.Text.Json.Serialization;

namespace GpuPrev.Web;

/// <summary>How the page and the server write to each other.</summary>
internal static class Wire
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
    };

    public static async Task<TValue> ReadAsync<TValue>(Stream stream, CancellationToken cancellation) =>
        await JsonSerializer.DeserializeAsync<TValue>(stream, Options, cancellation)
        ?? throw new JsonException("the request is empty");
}
