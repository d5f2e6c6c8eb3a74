namespace GpuPrev.Tests.Support;

/// <summary>Skips a test whose outside program or shared data is absent. CI installs them all, so there it runs regardless.</summary>
internal static class Needs
{
    public const string SharedData = "../shared/data";
    public const string Root = "the right to make namespaces";

    public static string Find(string program) => (Environment.GetEnvironmentVariable("PATH") + Path.PathSeparator + "/usr/sbin").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    public static string Missing(string[] needs) => Environment.GetEnvironmentVariable("GPUPREV_REQUIRE_ALL") == "1" ? null
        : needs.Where(need => need == SharedData ? !Directory.Exists(Repository.Shared("")) : need == Root ? !Environment.IsPrivilegedProcess || Shell.Run("unshare", "-mn", "true").Exit != 0 : Find(need) is null).Select(need => $"{need} is absent").FirstOrDefault();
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
