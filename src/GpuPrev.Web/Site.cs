using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GpuPrev.Web;

/// <summary>The server and its routes. It holds nothing between requests.</summary>
internal static class Site
{
    private const int UsualPort = 8765;

    public static async Task ServeAsync(
        int? port,
        Func<string[], Terminal, int> runTool,
        Action<string> announce,
        CancellationToken cancellation
    )
    {
        _ = Task.Run(LiveExample.WarmUp, cancellation);
        WebApplication site;
        try
        {
            site = await StartAsync(port ?? UsualPort, runTool, cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            site = port is null
                ? await StartAsync(0, runTool, cancellation)
                : throw new UsageException(
                    $"{Setting("port", $"{port}")} is taken or not allowed; choose another, or 0 for any free one",
                    error
                );
        }

        await using (site)
        {
            announce(site.Urls.Single() + "/");
            await site.WaitForShutdownAsync(cancellation);
        }
    }

    /// <summary>
    /// The builder is the empty one, so that no variable or settings file can make it listen elsewhere.
    /// </summary>
    private static async Task<WebApplication> StartAsync(
        int port,
        Func<string[], Terminal, int> runTool,
        CancellationToken cancellation
    )
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Listen(IPAddress.Loopback, port);
            });
        builder
            .Services.AddRoutingCore()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));

        WebApplication site = builder.Build();
        site.Use(Guard.CheckAsync);
        MapPage(site);
        site.MapPost("/example", LiveExample.AnswerAsync);
        var catalogue = new Catalogue(runTool);
        site.MapGet("/settings", context => Results.Bytes(catalogue.Json, "application/json").ExecuteAsync(context));
        site.MapPost("/analysis", context => new Analysis(runTool, catalogue).AnswerAsync(context));
        try
        {
            await site.StartAsync(cancellation);
            return site;
        }
        catch
        {
            await site.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// The page's own files are in the assembly, and each has a route. No request is ever mapped to the disk.
    /// </summary>
    private static void MapPage(WebApplication site)
    {
        System.Reflection.Assembly assembly = typeof(Site).Assembly;
        foreach (string name in assembly.GetManifestResourceNames())
        {
            string type = Path.GetExtension(name) switch
            {
                ".html" => "text/html",
                ".css" => "text/css",
                _ => "text/javascript",
            };
            site.MapGet(name == "index.html" ? "/" : "/" + name, context =>
                Results
                    .Stream(assembly.GetManifestResourceStream(name)!, $"{type}; charset=utf-8")
                    .ExecuteAsync(context)
            );
        }
    }
}
