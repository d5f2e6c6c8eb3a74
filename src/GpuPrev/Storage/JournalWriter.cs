namespace GpuPrev.Storage;

/// <summary>Begins a journal, or takes one up after its last sound record.</summary>
internal sealed class JournalWriter : IDisposable
{
    private readonly FileStream _stream;

    private JournalWriter(FileStream stream) => _stream = stream;

    /// <summary>How many records follow the header.</summary>
    public long Records { get; private set; } = -1;

    /// <summary>The last record that was there when the file was opened.</summary>
    public byte[]? LastRecord { get; private set; }

    public bool IsComplete { get; private set; }

    /// <exception cref="InvalidDataException">The file holds another job, which is left as it is.</exception>
    /// <exception cref="IOException">Another run has the file open.</exception>
    public static JournalWriter Open(string path, JournalHeader header, Action<Notice> tell)
    {
        var writer = new JournalWriter(
            new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0)
        );
        try
        {
            writer.Resume(path, header, tell);
            return writer;
        }
        catch
        {
            writer.Dispose();
            throw;
        }
    }

    /// <summary>Has <paramref name="write"/> append whatever the journal still lacks, and ends it.</summary>
    public static void Finish(string path, JournalHeader header, Action<Notice> tell, Action<JournalWriter> write)
    {
        using JournalWriter journal = Open(path, header, tell);
        if (!journal.IsComplete)
        {
            write(journal);
            journal.Complete();
        }
    }

    public void Append(byte[] content)
    {
        _stream.Write(Journal.Frame(content, Records + 1));
        Records++;
    }

    public void Complete()
    {
        _stream.Write(Journal.Frame([], Records + 1));
        _stream.Flush(flushToDisk: true);
        IsComplete = true;
    }

    public void Dispose() => _stream.Dispose();

    private void Resume(string path, JournalHeader header, Action<Notice> tell)
    {
        var journal = new Journal(_stream, path);
        if (journal.Header is not { } stored)
        {
            // It may be someone's other file, so a copy is kept.
            if (_stream.Length > 0)
            {
                using (FileStream copy = File.Create(path + ".damaged"))
                {
                    _stream.Position = 0;
                    _stream.CopyTo(copy);
                }

                tell(
                    Notice.Remark(
                        NoticeCode.Resumed,
                        $"the start of the checkpoint '{path}' is damaged, so the run begins again; "
                            + $"the file is kept as '{path}.damaged'",
                        ("parts_done", 0)
                    )
                );
            }

            _stream.SetLength(0);
            _stream.Position = 0;
            _stream.Write([.. Journal.Magic, Journal.Version, 0, 0, 0, .. Journal.Frame(header.Encode(), 0)]);
            Records = 0;
            return;
        }

        string? otherShard = stored.Shard == header.Shard ? null : $"it is shard {stored.Shard}";
        if ((stored.Difference(header) ?? otherShard) is { } difference)
        {
            throw new InvalidDataException(
                $"the checkpoint '{path}' is of another job: {difference}. "
                    + "Restore that job's settings to resume it, or delete it or write elsewhere to begin anew"
            );
        }

        Records = 0;
        foreach (byte[] record in journal.Records())
        {
            Records++;
            LastRecord = record;
        }

        IsComplete = journal.IsComplete;
        string damage =
            journal.SoundLength < _stream.Length
                ? "; what follows them is unfinished or damaged, and is done again"
                : "";
        tell(
            Notice.Remark(
                NoticeCode.Resumed,
                $"resuming from '{path}', where {Records} parts are done{damage}",
                ("parts_done", Records)
            )
        );
        if (stored.Caution(header) is { } caution && !IsComplete)
        {
            tell(Notice.Remark(NoticeCode.OtherRelease, caution));
        }

        _stream.SetLength(journal.SoundLength);
        _stream.Position = journal.SoundLength;
    }
}
