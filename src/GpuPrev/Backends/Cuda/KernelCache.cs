using System.IO.Hashing;
using System.Text;
using GpuPrev.Kernels;

namespace GpuPrev.Backends.Cuda;

/// <summary>
/// Keeps kernels' PTX between runs, since ILGPU takes about a second for each. It is only a saving: an entry that is
/// damaged, or cannot be read or written, is compiled again.
/// </summary>
/// <param name="root">The folder for all versions, or null to keep nothing.</param>
internal sealed class KernelCache(string? root)
{
    private const string RootVariable = "GPUPREV_CACHE";

    private static readonly string Target = Text.Of($"sm_{PtxText.OldestCard}0");

    public static KernelCache OfUser => new(UsersRoot());

    /// <summary>The version alone would not tell two builds of a checkout apart.</summary>
    private static string Build { get; } =
        $"{Release.Version}-{Checksum($"{BuildOf(typeof(IKernel))} {BuildOf(typeof(KernelCache))}")}";

    public bool Has(KernelId kernel) => File.Exists(PathOf(kernel));

    public string GetOrAdd(KernelId kernel, Func<KernelId, string> compile)
    {
        if (PathOf(kernel) is not { } path)
        {
            return compile(kernel);
        }

        if (TryRead(path) is { } kept)
        {
            return kept;
        }

        string text = compile(kernel);
        TryWrite(path, text);
        return text;
    }

    /// <summary>Each system's usual place for a cache, unless the variable names another.</summary>
    private static string? UsersRoot()
    {
        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string caches = OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Variable("XDG_CACHE_HOME") ?? Path.Combine(home, ".cache");
        return Variable(RootVariable) ?? (Path.IsPathRooted(caches) ? Path.Combine(caches, "gpuprev") : null);
    }

    private static Guid BuildOf(Type type) => type.Assembly.ManifestModule.ModuleVersionId;

    private static string Checksum(string text) =>
        Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(text)));

    /// <summary>An entry's first line. It covers the file's name too, so that no kernel can stand in for another.</summary>
    private static string HeaderOf(string path, string text) => $"// {Checksum(Path.GetFileName(path) + text)}";

    private static bool IsOfFiles(Exception error) => error is IOException or UnauthorizedAccessException;

    private static string? TryRead(string path)
    {
        try
        {
            return
                File.Exists(path)
                && File.ReadAllText(path).Split('\n', 2) is [var header, var text]
                && header == HeaderOf(path, text)
                ? text
                : null;
        }
        catch (Exception error) when (IsOfFiles(error))
        {
            return null;
        }
    }

    /// <summary>An entry appears only when it is whole. Two processes write the same text, so either may win.</summary>
    private static void TryWrite(string path, string text)
    {
        string unfinished = $"{path}.{Guid.NewGuid():N}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            try
            {
                File.WriteAllText(unfinished, $"{HeaderOf(path, text)}\n{text}");
                File.Move(unfinished, path, overwrite: true);
            }
            finally
            {
                File.Delete(unfinished);
            }
        }
        catch (Exception error) when (IsOfFiles(error))
        {
            // The next run compiles it again.
        }
    }

    private string? PathOf(KernelId kernel) => root is null ? null : Path.Combine(root, Build, Target, $"{kernel}.ptx");
}
