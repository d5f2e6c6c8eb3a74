using System.Text;
using GpuPrev.Cli;
using GpuPrev.Tables;

namespace GpuPrev.Tests.Support;

/// <summary>Calls the tool, in this process or as its own.</summary>
internal static class Gpuprev
{
    public static string Assembly => typeof(Program).Assembly.Location;

    /// <summary>
    /// The words of <paramref name="line"/>, split at spaces, and then <paramref name="more"/> as they are.
    /// </summary>
    public static string[] Words(string line, params string[] more) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more];

    public static Outcome Run(string line, params string[] more) => Call(Words(line, more));

    public static Outcome Pipe(string input, string line, params string[] more) =>
        Call(Words(line, more), Encoding.UTF8.GetBytes(input));

    public static Outcome Call(
        string[] words,
        byte[] input = null,
        bool onScreen = false,
        Func<Backends.Executor> device = null
    )
    {
        var output = new Unclosed();
        using var error = new StringWriter();
        var terminal = new Terminal(() => new MemoryStream(input ?? []), () => output, () => error)
        {
            OutputIsScreen = onScreen,
            FindDevices = device is null ? null : new RunOptions().On(device).FindDevices,
        };
        return new(Program.Run(words, terminal), Encoding.UTF8.GetString(output.ToArray()), error.ToString())
        {
            Words = words,
            Again = others => Call(others, input, onScreen, device),
        };
    }

    public static System.Diagnostics.Process Start(string line, params string[] more) =>
        Shell.Start("dotnet", [Assembly, .. Words(line, more)]);

    /// <summary>Runs the tool as a process of its own, with more in its environment.</summary>
    public static Outcome RunWith((string, string)[] variables, string line, params string[] more) =>
        Shell.Finish(Shell.Start("dotnet", [Assembly, .. Words(line, more)], environment: variables));

    public static void SameFiles(string expected, string actual)
    {
        string[] Names(string folder) =>
            [
                .. Directory
                    .GetFiles(folder)
                    .Select(Path.GetFileName)
                    .Where(name => Path.GetExtension(name) is ".csv" or ".parquet")
                    .Order(),
            ];
        Assert.Contains("summary.csv", Names(expected));
        Assert.Equal(Names(expected), Names(actual));
        Assert.All(Names(expected), name =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(expected, name)), File.ReadAllBytes(Path.Combine(actual, name)))
        );
    }

    private sealed class Unclosed : MemoryStream
    {
#pragma warning disable CA2215 // It must outlive each opening.
        protected override void Dispose(bool disposing)
#pragma warning restore CA2215
        { }
    }
}
