using System.Text.RegularExpressions;

namespace GpuPrev.Tests.Tool;

public partial class DocumentationTests
{
    public static TheoryData<string> Pages =>
        [.. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Append(Path.Combine(Repository.Root, "README.md"))
            .Where(page => Blocks(page, "sh").Any(block => block.Contains("gpuprev "))).Select(page => Path.GetRelativePath(Repository.Root, page))];

    /// <summary>Blocks marked "sh" run as they stand, less their dotnet lines. Those that need a GPU or a cluster are marked "console".</summary>
    [TheoryNeeding("sh")]
    [MemberData(nameof(Pages))]
    public void Every_command_in_the_docs_runs(string page)
    {
        var lines = Blocks(Path.Combine(Repository.Root, page), "sh").SelectMany(block => block.Split('\n')).Where(line => !line.StartsWith("dotnet ", StringComparison.Ordinal));
        RunBesideExamples("sh", "-ec", string.Join('\n', lines));
    }

    [FactNeeding("sh", Needs.RPosterior)]
    public void The_call_from_R_runs() => Assert.Contains("Greyhills", RunBesideExamples("Rscript", "-e", CallFrom("r")).Output);

    [FactNeeding("sh", "python3")]
    public void The_call_from_Python_runs() => Assert.Contains("Greyhills", RunBesideExamples("python3", "-c", CallFrom("python")).Output);

    private static string CallFrom(string language) => Blocks(Path.Combine(Repository.Root, "docs", "r-and-python.md"), language).First();

    private static IEnumerable<string> Blocks(string page, string language) =>
        Fence().Matches(File.ReadAllText(page)).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value);

    private static Outcome RunBesideExamples(string program, params string[] arguments)
    {
        using var scratch = new Scratch();
        Directory.CreateSymbolicLink(scratch["examples"], Repository.Example(""));
        Shell.Run("chmod", "+x", scratch.Write("gpuprev", $"#!/bin/sh\nexec dotnet '{Gpuprev.Assembly}' \"$@\"\n")).Expect();
        return Shell.Finish(Shell.Start(program, arguments, scratch.Folder, ("PATH", scratch.Folder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH")))).Expect();
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
