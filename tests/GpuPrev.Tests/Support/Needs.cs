using System.Collections.Concurrent;

namespace GpuPrev.Tests.Support;

/// <summary>
/// Skips a test whose outside program or shared data is absent. CI installs them all, so there it runs regardless.
/// </summary>
internal static class Needs
{
    public const string SharedData = "../shared/data";
    public const string Root = "the right to make namespaces";
    public const string RPosterior = "R with its package posterior";

    public const string RLoo = "R with its package loo";

    public const string RHaven = "R with its packages haven and survey";

    /// <summary>For a test that takes more than about twenty seconds. A sweep that is scaled up has it too.</summary>
    public const string Time = "the time for long tests (GPUPREV_SWEEP=1)";

    private static readonly ConcurrentDictionary<string, bool> Known = [];

    public static string Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") + Path.PathSeparator + "/usr/sbin")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);

    /// <summary>Why a test must be skipped, or null.</summary>
    public static string Missing(string[] needs)
    {
        bool mustRun = Environment.GetEnvironmentVariable("GPUPREV_REQUIRE_ALL") == "1";
        return mustRun
            ? null
            : needs
                .Where(need => !Known.GetOrAdd(need, IsPresent))
                .Select(need => $"{need} is absent")
                .FirstOrDefault();
    }

    /// <summary>A program on the path is not always enough, so some are tried.</summary>
    private static bool IsPresent(string need) =>
        need switch
        {
            Time => Environment.GetEnvironmentVariable("GPUPREV_SWEEP") is not null,
            SharedData => Directory.Exists(Repository.Shared("")),
            Root => Environment.IsPrivilegedProcess && Works("unshare", "-mn", "true"),
            RPosterior => Works("Rscript", "-e", "library(posterior)"),
            RLoo => Works("Rscript", "-e", "library(loo)"),
            RHaven => Works("Rscript", "-e", "library(haven); library(survey)"),
            "python3" => Works("python3", "-c", "import csv, subprocess"),
            "chromium" => Works("chromium", "--version"),
            "clang" => Works("clang", "-x", "cl", "-cl-std=CL2.0", "-fsyntax-only", "/dev/null"),
            "script" => Works("script", "--version"),
            ['/', ..] => Path.Exists(need),
            _ => Find(need) is not null,
        };

    private static bool Works(string program, params string[] arguments) =>
        Find(program) is { } path && Shell.Run(path, arguments).Exit == 0;
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] needs) => Skip = Needs.Missing(needs);
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] needs) => Skip = Needs.Missing(needs);
}
