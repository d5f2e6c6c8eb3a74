using PuppeteerSharp;

namespace GpuPrev.Tests.Support;

internal static class Chromium
{
    public static Task<IBrowser> LaunchAsync()
    {
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        return Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Needs.Find("chromium"),
                Headless = true,
                Args = flags,
                Timeout = 120_000,
            }
        );
    }
}
