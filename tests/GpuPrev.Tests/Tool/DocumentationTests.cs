using System.Text.RegularExpressions;

namespace GpuPrev.Tests.Tool;

public partial class DocumentationTests
{
    public static TheoryData<string> Pages
    {
        get
        {
            string[] pages =
            [
                .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"),
                Path.Combine(Repository.Root, "README.md"),
            ];
            var withCommands = pages.Where(page => Blocks(page, "sh").Any(block => block.Contains("gpuprev ")));
            return [.. withCommands.Select(page => Path.GetRelativePath(Repository.Root, page))];
        }
    }

    public static TheoryData<string, string> WorkedExamples
    {
        get
        {
            var examples = new TheoryData<string, string>();
            foreach (string page in Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"))
            {
                foreach (Match example in CommandAndOutput().Matches(File.ReadAllText(page)))
                {
                    examples.Add(example.Groups["command"].Value, example.Groups["shown"].Value);
                }
            }

            return examples;
        }
    }

    /// <summary>
    /// Blocks marked "sh" run as they stand, less their dotnet lines. Those that need a GPU or a cluster are marked
    /// "console". A line that ends in "# doubtful" must exit with 3.
    /// </summary>
    [TheoryNeeding("sh")]
    [MemberData(nameof(Pages))]
    public void Every_command_in_the_docs_runs(string page)
    {
        var lines = Blocks(Path.Combine(Repository.Root, page), "sh")
            .SelectMany(block => block.Split('\n'))
            .Where(line => !line.StartsWith("dotnet ", StringComparison.Ordinal));
        RunBesideExamples("sh", "-ec", string.Join('\n', lines.Select(ExpectingItsExit)));
    }

    /// <summary>
    /// A "text" block right after a command is what a terminal shows. An ellipsis stands for anything.
    /// </summary>
    [TheoryNeeding("sh", "script", "stty")]
    [MemberData(nameof(WorkedExamples))]
    public void A_worked_example_prints_what_the_docs_show(string command, string shown)
    {
        string screen = RunBesideExamples(
            "script",
            "-qec",
            "stty cols 120; " + ExpectingItsExit(command),
            "/dev/null"
        ).Output;
        string printed = Spaces().Replace(ControlSequence().Replace(screen, ""), " ");
        foreach (string piece in shown.Split(['\n', '…'], StringSplitOptions.RemoveEmptyEntries))
        {
            Assert.Contains(Spaces().Replace(piece, " ").Trim(), printed);
        }
    }

    [FactNeeding("sh", Needs.RPosterior)]
    public void The_call_from_R_runs() =>
        Assert.Contains("Greyhills", RunBesideExamples("Rscript", "-e", CallFrom("r")).Output);

    [FactNeeding("sh", "python3")]
    public void The_call_from_Python_runs() =>
        Assert.Contains("Greyhills", RunBesideExamples("python3", "-c", CallFrom("python")).Output);

    private static string ExpectingItsExit(string line) =>
        line.Replace("# doubtful", "&& exit 1 || test $? = 3", StringComparison.Ordinal);

    private static string CallFrom(string language) =>
        Blocks(Path.Combine(Repository.Root, "docs", "r-and-python.md"), language).First();

    private static IEnumerable<string> Blocks(string page, string language) =>
        Fence()
            .Matches(File.ReadAllText(page))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    private static Outcome RunBesideExamples(string program, params string[] arguments)
    {
        using var scratch = new Scratch();
        Directory.CreateSymbolicLink(scratch["examples"], Repository.Example(""));
        Shell
            .Run("chmod", "+x", scratch.Write("gpuprev", $"#!/bin/sh\nexec dotnet '{Gpuprev.Assembly}' \"$@\"\n"))
            .Expect();
        return Shell
            .Finish(
                Shell.Start(
                    program,
                    arguments,
                    scratch.Folder,
                    ("PATH", scratch.Folder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"))
                )
            )
            .Expect();
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"```sh\n(?<command>[^`]*)\n```\s+```text\n(?<shown>[^`]*)```")]
    private static partial Regex CommandAndOutput();

    [GeneratedRegex(@"\e(\[[0-9;?]*[a-zA-Z]|[=>])")]
    private static partial Regex ControlSequence();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
