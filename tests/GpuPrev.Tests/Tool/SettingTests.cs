using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using GpuPrev.Settings;
using GpuPrev.Tables;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public partial class SettingTests
{
    private static readonly JsonElement[] Commands =
    [
        .. JsonElement.Parse(Run("describe").Expect().Output).GetProperty("commands").EnumerateArray(),
    ];

    private static IEnumerable<(string Name, string Text)> Sources =>
        from path in Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
        where !path.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}")
        select (Path.GetRelativePath(Repository.Root, path), File.ReadAllText(path));

    [Fact]
    public void The_help_and_the_description_list_the_same_settings() => Assert.All(Commands, command =>
        {
            string help = Run($"{command.GetProperty("name")} --help").Expect().Output;
            var inHelp = FlagInHelp()
                .Matches(help)
                .SelectMany(line => line.Groups["flag"].Captures)
                .Select(flag => flag.Value)
                .Except(["--help"]);
            var described = SettingsOf(command)
                .SelectMany(setting =>
                    setting.GetProperty("aliases").EnumerateArray().Append(setting.GetProperty("flag"))
                );
            Assert.Equal(described.Select(flag => flag.GetString()).Except(["-o"]).Order(), inHelp.Order());
        });

    /// <summary>The list is of the last release, and is never shortened.</summary>
    [Fact]
    public void Every_released_flag_is_still_there() =>
        Assert.All(File.ReadAllLines(Repository.Data("released-flags.txt")).Select(line => line.Split(": ")), line =>
            Assert.All(line[1].Split(' '), flag => Assert.Matches($"{flag}[ ,]", Run($"{line[0]} --help").Output))
        );

    [Theory]
    [InlineData("estimate", "level", "level", "0.95")]
    [InlineData("estimate", "interval", "choice", "hdi")]
    [InlineData("regress", "ess", "whole", "2000")]
    [InlineData("regress", "slope-scale", "number", "")]
    [InlineData("hierarchy", "mu", "prior", "beta(1,1)")]
    [InlineData("plan trial", "power", "cases", "0.8")]
    public void A_setting_is_described_with_its_type_and_default(string command, string name, string type, string usual)
    {
        JsonElement setting = SettingsOf(Commands.Single(each => each.GetProperty("name").GetString() == command))
            .Single(each => each.GetProperty("name").GetString() == name);
        Assert.Equal(
            (type, usual),
            (setting.GetProperty("type").GetString(), setting.GetProperty("default").ToString())
        );
    }

    [Fact]
    public void A_property_becomes_a_setting_by_its_attribute_alone()
    {
        SettingInfo setting = Assert.Single(SettingList.Of(new Trial()));
        Trial Given(string word) => new CommandWords([word]).Fill(new Trial());
        Assert.Equal("How many. Default 3.", Cli.SettingHelp.ToOption(setting).Description);
        Assert.Equal(7, Given("--trial=7").Count);
        Assert.StartsWith("--trial: ", Assert.Throws<UsageException>(() => Given("--trial=many")).Message);
        Assert.EndsWith(
            "must be from 1 to 9",
            Assert.Throws<ArgumentException>(() => SettingList.CheckLimits(Given("--trial=10"))).Message
        );
    }

    [Fact]
    public void A_message_keeps_its_settings_for_each_front_end_to_spell()
    {
        Message inner = $"give {Mentions.Setting("by", "age group")}";
        Message wrapped = "line 3: " + Message.Of(new UsageException(inner)) + $", or {0.5}";
        Assert.Equal("line 3: give --by 'age group', or 0.5", wrapped.ToString());
        Assert.Equal("line 3: give by=age group, or 0.5", wrapped.Spell(setting => $"{setting.Name}={setting.Value}"));
    }

    [Fact]
    public void Every_setting_that_a_message_names_exists()
    {
        var declared = Commands.SelectMany(SettingsOf).Select(setting => setting.GetProperty("name").GetString());
        var named = Sources
            .SelectMany(source => Mention().Matches(source.Text))
            .Select(match => match.Groups["name"].Value)
            .ToList();
        Assert.NotEmpty(named);
        Assert.Empty(named.Except(declared));
    }

    /// <summary>The advice on drivers names the flags of Docker and Slurm.</summary>
    [Fact]
    public void No_library_spells_a_flag() =>
        Assert.Empty(
            from source in Sources
            where !source.Name.Contains(".Cli") && Path.GetFileName(source.Name) != "Drivers.cs"
            from match in SpelledFlag().Matches(source.Text)
            select $"{source.Name}: {match.Value.Trim()}"
        );

    /// <summary>A message that is put into a plain string loses its settings, and the compiler does not object.</summary>
    [Theory]
    [InlineData(typeof(Prevalence))]
    [InlineData(typeof(Job))]
    [InlineData(typeof(GpuPrev.Reports.HtmlReport))]
    [InlineData(typeof(Cli.Program))]
    public void No_message_is_made_a_string_by_accident(Type ofAssembly)
    {
        const BindingFlags Any =
            BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Static
            | BindingFlags.Instance
            | BindingFlags.DeclaredOnly;
        static bool Flattens(MethodBase called) =>
            called is { IsGenericMethod: true, Name: "AppendFormatted" or "Join" or "Concat" }
            && called.DeclaringType.Namespace is "System" or "System.Runtime.CompilerServices"
            && called.GetGenericArguments()[0].IsAssignableTo(typeof(IMessagePart));
        Assert.Empty(
            from type in ofAssembly.Assembly.GetTypes()
            from method in type.GetMethods(Any).Concat<MethodBase>(type.GetConstructors(Any))
            where GenericCallsIn(method).Any(Flattens)
            select $"{type.FullName}.{method.Name}"
        );
    }

    private static IEnumerable<JsonElement> SettingsOf(JsonElement command) =>
        command.GetProperty("settings").EnumerateArray();

    /// <summary>A call of a generic method is the opcode 0x28, and then a token whose last byte is 0x2B.</summary>
    private static IEnumerable<MethodBase> GenericCallsIn(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        Type[] ownArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        return from place in Enumerable.Range(0, Math.Max(code.Length - 4, 0))
            where code[place] == 0x28 && code[place + 3] == 0 && code[place + 4] == 0x2B
            select method.Module.ResolveMethod(
                BitConverter.ToInt32(code, place + 1),
                method.DeclaringType.GetGenericArguments(),
                ownArguments
            );
    }

    [GeneratedRegex(@"^  (?:-\w, )?(?:(?<flag>--[a-z-]+)(?:, )?)+", RegexOptions.Multiline)]
    private static partial Regex FlagInHelp();

    [GeneratedRegex("""(?:(?<!\[)\bSetting\(|Needs = |\.(?:Need|Columns?)\()"(?<name>[a-z-]+)"[,)]""")]
    private static partial Regex Mention();

    [GeneratedRegex("""^(?! *//).*".*(?<![-\w])--(?!help)[a-z].*""", RegexOptions.Multiline)]
    private static partial Regex SpelledFlag();

    private sealed record Trial
    {
        [Setting("trial", SettingType.Whole, "Count", "How many.", Least = 1, Most = 9)]
        public int Count { get; init; } = 3;
    }
}
