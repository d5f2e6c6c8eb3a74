namespace GpuPrev.Storage;

/// <summary>A shard is a checkpoint that was completed and renamed.</summary>
internal static class ShardFiles
{
    public static string Name(Shard shard) => $"{shard.Index}-of-{shard.Count}.shard";

    /// <summary>Has <paramref name="complete"/> finish the checkpoint, unless the shard is there already.</summary>
    public static void Produce(string path, JournalHeader header, Action<Notice> tell, Action<string> complete)
    {
        if (
            File.Exists(path)
            && Inspect(path) is ({ } found, true)
            && found.Shard == header.Shard
            && found.Difference(header) is null
        )
        {
            tell(Notice.Remark(NoticeCode.Resumed, $"'{path}' is complete already"));
            return;
        }

        string checkpoint = path + ".checkpoint";
        complete(checkpoint);
        File.Move(checkpoint, path, overwrite: true);
    }

    /// <summary>Reads a file through. Its header is null if it is not a journal.</summary>
    public static (JournalHeader? Header, bool IsComplete) Inspect(string path)
    {
        using FileStream stream = File.OpenRead(path);
        var journal = new Journal(stream, path);
        journal.CountRecords();
        return (journal.Header, journal.IsComplete);
    }
}
