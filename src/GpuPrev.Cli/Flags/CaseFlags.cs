namespace GpuPrev.Cli.Flags;

/// <summary>
/// The flags of <c>tap</c> and <c>plan</c>, each of which may hold a list or a range. The library reads their text.
/// </summary>
internal static class CaseFlags
{
    public static Flag<string?> Create(string name, string valueName, string description) =>
        new(name, valueName, As.Text, description);

    /// <summary>The text of Se, Sp and these flags, under the names that a table's columns would have.</summary>
    public static Dictionary<string, string> Read(Call call, Flag[] flags)
    {
        static string ColumnName(Flag flag) => flag.Name.TrimStart('-').Replace('-', '_');
        return TestFlags.All.Concat(flags).Where(call.Has).ToDictionary(ColumnName, flag => call.Texts(flag)[0]);
    }
}
