using System.Text.Json;
using GpuPrev.Reports;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GpuPrev.Web;

/// <summary>What every request must pass, and how one that fails is answered.</summary>
internal static class Guard
{
    /// <summary>A report is shown in a frame, which inherits this policy and brings its own style and script.</summary>
    private static readonly string Policy =
        $"default-src 'none'; script-src 'self' {Page.ScriptSource}; style-src 'self' 'unsafe-inline'; connect-src 'self'; "
        + "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>
    /// Another site can point its own name at this computer, or post to it from the user's browser. The Host and the
    /// Origin show those.
    /// </summary>
    public static async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        context.Response.Headers.ContentSecurityPolicy = Policy;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        bool isOwnHost = request.Host.Host is "127.0.0.1" or "localhost";
        bool isOwnOrigin = request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";
        if (!isOwnHost || !isOwnOrigin)
        {
            await RefuseAsync(
                context,
                StatusCodes.Status403Forbidden,
                "this server answers only its own page, at the address that 'gpuprev serve' printed"
            );
            return;
        }

        try
        {
            Limit(context);
            await next(context);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            await RefuseAsync(context, error.StatusCode, TooLarge(context));
        }
        catch (Exception error)
            when (error is JsonException or UsageException or ArgumentException or InvalidDataException or IOException
                && !context.Response.HasStarted
            )
        {
            await RefuseAsync(context, StatusCodes.Status400BadRequest, error.Message);
        }
    }

    private static bool TakesFiles(HttpContext context) => context.Request.Path == "/analysis";

    private static long MostBytes(HttpContext context) => TakesFiles(context) ? Upload.MostBytes : 64 << 10;

    /// <summary>A stated length is refused before anything is read; the server counts an unstated one.</summary>
    private static void Limit(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBytes(context);
        if (context.Request.ContentLength > MostBytes(context))
        {
            throw new BadHttpRequestException(TooLarge(context), StatusCodes.Status413PayloadTooLarge);
        }
    }

    private static string TooLarge(HttpContext context) =>
        TakesFiles(context)
            ? $"the files are too large: the page takes {Upload.MostBytes >> 20} MB in all. Gzip the table, "
                + "or use the command, which has no limit"
            : $"the request is too large: it may hold {MostBytes(context) >> 10} KB";

    private static Task RefuseAsync(HttpContext context, int status, string reason)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(reason);
    }
}
