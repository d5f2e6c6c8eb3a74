using System.Reflection;

namespace GpuPrev.Storage;

/// <summary>Shard <paramref name="Index"/> of <paramref name="Count"/>, from 1, takes every Count-th item.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Whole => new(1, 1);

    public static Shard Parse(string text) => text.Split('/') is [var first, var second] && int.TryParse(first, out int index) && int.TryParse(second, out int count) && index >= 1 && index <= count
        ? new(index, count)
        : throw new FormatException($"write I/N with I from 1 to N, such as 3/8, not '{text}'");

    /// <summary>How many of so many items are this shard's.</summary>
    public long Share(long items) => (items - Index + Count) / Count;

    /// <summary>The number among all items of this shard's <paramref name="own"/>-th.</summary>
    public long Item(long own) => (own * Count) + Index - 1;

    public override string ToString() => $"{Index}/{Count}";
}

/// <summary>What a checkpoint or shard holds.</summary>
/// <param name="Kind">The command that wrote it.</param>
/// <param name="Shard">Its share of the job.</param>
/// <param name="Identity">Every setting that decides the results. Two files belong together when these agree.</param>
/// <param name="Backend">The back end that began it.</param>
/// <param name="Details">Whatever else is needed to finish the job without its input.</param>
internal sealed record JournalHeader(string Kind, Shard Shard, Dictionary<string, string> Identity, string Backend, Dictionary<string, string> Details)
{
    public static string CurrentRelease { get; } = typeof(JournalHeader).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public string Release { get; init; } = CurrentRelease;

    public static JournalHeader Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        Dictionary<string, string> Pairs() => Enumerable.Range(0, reader.ReadInt32()).Select(_ => (reader.ReadString(), reader.ReadString())).ToDictionary();
        return new(reader.ReadString(), new(reader.ReadInt32(), reader.ReadInt32()), Pairs(), reader.ReadString(), Pairs()) { Release = reader.ReadString() };
    }

    public byte[] Encode()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        void Pairs(Dictionary<string, string> pairs)
        {
            writer.Write(pairs.Count);
            pairs.SelectMany(pair => new[] { pair.Key, pair.Value }).ToList().ForEach(writer.Write);
        }

        writer.Write(Kind);
        writer.Write(Shard.Index);
        writer.Write(Shard.Count);
        Pairs(Identity);
        writer.Write(Backend);
        Pairs(Details);
        writer.Write(Release);
        return stream.ToArray();
    }

    /// <summary>How this job differs from another, in words, or null.</summary>
    public string? Difference(JournalHeader other) =>
        Kind != other.Kind ? $"it is from '{Kind}', not '{other.Kind}'"
        : Shard.Count != other.Shard.Count ? $"it is one of {Shard.Count} shards, not of {other.Shard.Count}"
        : Identity.Keys.Union(other.Identity.Keys).Where(key => Identity.GetValueOrDefault(key) != other.Identity.GetValueOrDefault(key))
            .Select(key => $"its {key} is {Identity.GetValueOrDefault(key, "unset")}, not {other.Identity.GetValueOrDefault(key, "unset")}").FirstOrDefault();

    /// <summary>A caution when two parts of one job were made differently, or null.</summary>
    public string? Caution(JournalHeader other) => (Backend, Release) == (other.Backend, other.Release) ? null
        : $"parts of this job come from release {Release} on {Backend} and others from {other.Release} on {other.Backend}: the results are sound, but may differ from one run's within Monte Carlo error";
}
