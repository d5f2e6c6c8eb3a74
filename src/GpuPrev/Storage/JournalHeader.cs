namespace GpuPrev.Storage;

/// <summary>What a checkpoint or shard holds.</summary>
/// <param name="Kind">The command that wrote it.</param>
/// <param name="Shard">Its share of the job.</param>
/// <param name="Identity">Every setting that decides the results. Two files belong together when these agree.</param>
/// <param name="Backend">The back end that began it.</param>
/// <param name="Details">Whatever else is needed to finish the job without its input.</param>
internal sealed record JournalHeader(
    string Kind,
    Shard Shard,
    Dictionary<string, string> Identity,
    string Backend,
    Dictionary<string, string> Details
)
{
    public string Release { get; init; } = GpuPrev.Release.Version;

    /// <summary>The version of the file that it was read from.</summary>
    public int Format { get; init; } = Journal.Version;

    public static JournalHeader Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        Dictionary<string, string> Pairs() =>
            Enumerable
                .Range(0, reader.ReadInt32())
                .Select(_ => (reader.ReadString(), reader.ReadString()))
                .ToDictionary();
        return new(
            Kind: reader.ReadString(),
            Shard: new(reader.ReadInt32(), reader.ReadInt32()),
            Identity: Pairs(),
            Backend: reader.ReadString(),
            Details: Pairs()
        )
        {
            Release = reader.ReadString(),
        };
    }

    public byte[] Encode()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        void Pairs(Dictionary<string, string> pairs)
        {
            writer.Write(pairs.Count);
            foreach ((string key, string value) in pairs)
            {
                writer.Write(key);
                writer.Write(value);
            }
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
    public string? Difference(JournalHeader other)
    {
        if (Kind != other.Kind)
        {
            return $"it is from '{Kind}', not '{other.Kind}'";
        }

        if (Shard.Count != other.Shard.Count)
        {
            return $"it is one of {Shard.Count} shards, not of {other.Shard.Count}";
        }

        string? key = Identity
            .Keys.Union(other.Identity.Keys)
            .FirstOrDefault(each => Identity.GetValueOrDefault(each) != other.Identity.GetValueOrDefault(each));
        return key is null
            ? null
            : $"its {key} is {Identity.GetValueOrDefault(key, "unset")}, "
                + $"not {other.Identity.GetValueOrDefault(key, "unset")}";
    }

    /// <summary>A caution when two parts of one job were made differently, or null.</summary>
    public string? Caution(JournalHeader other) =>
        (Backend, Release) == (other.Backend, other.Release)
            ? null
            : $"parts of this job come from release {Release} on {Backend} and others from {other.Release} on "
                + $"{other.Backend}: the results are sound, but may differ from one run's within Monte Carlo error";
}
