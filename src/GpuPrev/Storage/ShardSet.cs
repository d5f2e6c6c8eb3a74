namespace GpuPrev.Storage;

/// <summary>All the shards of one job, in order, each found to be whole.</summary>
internal sealed class ShardSet
{
    private const int MostNamedAsMissing = 1000;

    private readonly Member[] _members;

    private ShardSet(Member[] members) => _members = members;

    public JournalHeader Header => _members[0].Header;

    public IEnumerable<string> Paths => _members.Select(member => member.Path);

    /// <summary>Where the work was done.</summary>
    public string Description =>
        $"{string.Join(" and ", _members.Select(member => member.Header.Backend).Distinct())}, "
        + $"in {_members.Length} shards";

    /// <param name="places">Shard files, or folders of them.</param>
    /// <param name="tell">Is told if they come from different releases or back ends.</param>
    /// <exception cref="InvalidDataException">
    /// Some are missing, repeated, foreign or damaged; all are named.
    /// </exception>
    public static ShardSet Gather(IEnumerable<string> places, Action<Notice> tell)
    {
        List<string> faults = [];
        Member[] whole = [.. places.SelectMany(FilesAt).Select(path => Open(path, faults)).OfType<Member>()];

        // The job is the one that most of the files belong to.
        JournalHeader? job = whole.GroupBy(member => member.JobKey).MaxBy(members => members.Count())?.First().Header;
        faults.AddRange(job is null ? [] : Misfits(whole, job));
        if (faults.Count > 0 || job is null)
        {
            throw new InvalidDataException(
                "cannot merge:\n  " + string.Join("\n  ", faults.DefaultIfEmpty("no *.shard file is there"))
            );
        }

        foreach (string caution in whole.Select(member => member.Header.Caution(job)).OfType<string>())
        {
            tell(Notice.Remark(NoticeCode.OtherRelease, caution));
        }

        return new([.. whole.OrderBy(member => member.Header.Shard.Index)]);
    }

    /// <summary>
    /// The job's first <paramref name="records"/> records, dealt back into their order. Each enumeration reads the
    /// files anew.
    /// </summary>
    public IEnumerable<byte[]> Interleave(long records)
    {
        IEnumerator<byte[]>[] readers = [.. Paths.Select(path => Journal.Read(path).GetEnumerator())];
        try
        {
            for (long record = 0; record < records; record++)
            {
                long shard = record % readers.Length;
                yield return readers[shard].MoveNext()
                    ? readers[shard].Current
                    : throw new InvalidDataException($"'{_members[shard].Path}' ends early; run it again");
            }
        }
        finally
        {
            Array.ForEach(readers, reader => reader.Dispose());
        }
    }

    private static IEnumerable<string> FilesAt(string place) =>
        Directory.Exists(place) ? Directory.GetFiles(place, "*.shard").Order(StringComparer.Ordinal) : [place];

    private static Member? Open(string path, List<string> faults)
    {
        if (!File.Exists(path))
        {
            faults.Add($"there is no file '{path}'");
            return null;
        }

        (JournalHeader? header, bool isComplete) = ShardFiles.Inspect(path);
        if (header is not null && isComplete)
        {
            return new(path, header);
        }

        faults.Add(
            header is null
                ? $"'{path}' is foreign: it is not a shard, or its start is damaged"
                : $"'{path}', shard {header.Shard}, is unfinished or damaged; run it again"
        );
        return null;
    }

    /// <summary>The shards that are foreign, repeated or missing.</summary>
    private static IEnumerable<string> Misfits(Member[] members, JournalHeader job)
    {
        ILookup<bool, Member> byBelonging = members.ToLookup(member => member.Header.Difference(job) is null);
        foreach (Member foreign in byBelonging[false])
        {
            yield return $"'{foreign.Path}' is foreign: {foreign.Header.Difference(job)}";
        }

        ILookup<Shard, string> files = byBelonging[true]
            .ToLookup(member => member.Header.Shard, member => $"'{member.Path}'");
        foreach (IGrouping<Shard, string> repeated in files.Where(paths => paths.Count() > 1))
        {
            yield return $"shard {repeated.Key} is repeated: {string.Join(" and ", repeated)}";
        }

        IEnumerable<Shard> all = Enumerable
            .Range(1, job.Shard.Count)
            .Select(index => new Shard(index, job.Shard.Count));
        Shard[] missing = [.. all.Where(shard => !files.Contains(shard)).Take(MostNamedAsMissing)];
        if (missing.Length > 0)
        {
            yield return $"missing: shard {string.Join<Shard>(", ", missing)}";
        }
    }

    private sealed record Member(string Path, JournalHeader Header)
    {
        public (string Kind, int Shards, string Identity) JobKey =>
            (
                Header.Kind,
                Header.Shard.Count,
                string.Join('\0', Header.Identity.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            );
    }
}
