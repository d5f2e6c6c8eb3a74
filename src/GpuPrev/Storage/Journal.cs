using System.Buffers.Binary;
using System.IO.Hashing;

namespace GpuPrev.Storage;

/// <summary>
/// The format of checkpoints and shards: "GPUPREV\n", the version in four bytes, then records. A record is
/// its length in four bytes, its content, and the content's XXH3-64 seeded with the record's number. The first is the
/// header; an empty one ends the file. Numbers are little-endian. Records are only ever appended, so a kill can spoil
/// the last one and no other.
/// </summary>
internal sealed class Journal
{
    /// <summary>
    /// Every version frames its records alike. Version 2 added settings and methods, and 3 the results' notices.
    /// </summary>
    public const int Version = 3;

    private readonly Stream _stream;

    /// <exception cref="InvalidDataException">The file is of a later version.</exception>
    public Journal(Stream stream, string name)
    {
        _stream = stream;
        byte[] start = new byte[Magic.Length + sizeof(int)];
        bool isJournal =
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && start.AsSpan().StartsWith(Magic);
        if (isJournal && Next() is { Length: > 0 } header)
        {
            int version = BinaryPrimitives.ReadInt32LittleEndian(start.AsSpan(Magic.Length));
            Header = version is >= 1 and <= Version
                ? JournalHeader.Decode(header) with
                {
                    Format = version,
                }
                : throw new InvalidDataException(
                    $"'{name}' is in format {version}, and this release reads up to {Version}; upgrade, "
                        + "or delete the file if it is damaged"
                );
        }
    }

    public static ReadOnlySpan<byte> Magic => "GPUPREV\n"u8;

    /// <summary>Null when the file's start is damaged, or it is not a journal.</summary>
    public JournalHeader? Header { get; }

    /// <summary>The sound records read so far, the header included.</summary>
    public long Count { get; private set; }

    /// <summary>Where the last of them ends.</summary>
    public long SoundLength { get; private set; }

    public bool IsComplete { get; private set; }

    public static byte[] Frame(ReadOnlySpan<byte> content, long number)
    {
        byte[] record = [.. new byte[sizeof(int)], .. content, .. new byte[sizeof(ulong)]];
        BinaryPrimitives.WriteInt32LittleEndian(record, content.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(record.AsSpan(^sizeof(ulong)), XxHash3.HashToUInt64(content, number));
        return record;
    }

    /// <summary>A complete file's records after the header. Each enumeration reads the file anew.</summary>
    /// <exception cref="InvalidDataException">The file is damaged or unfinished.</exception>
    public static IEnumerable<byte[]> Read(string path)
    {
        using FileStream stream = File.OpenRead(path);
        var journal = new Journal(stream, path);
        foreach (byte[] record in journal.Records())
        {
            yield return record;
        }

        if (!journal.IsComplete)
        {
            throw new InvalidDataException(
                $"'{path}' is damaged or cut short after {Math.Max(journal.Count - 1, 0)} parts; run it again"
            );
        }
    }

    /// <summary>The sound records after the header, up to the end or the first damage.</summary>
    public IEnumerable<byte[]> Records()
    {
        while (Header is not null && !IsComplete && Next() is { } record)
        {
            IsComplete = record.Length == 0;
            if (!IsComplete)
            {
                yield return record;
            }
        }
    }

    /// <summary>Reads to the end or the first damage, and returns how many records followed the header.</summary>
    public long CountRecords() => Records().LongCount();

    private byte[]? Next()
    {
        Span<byte> word = stackalloc byte[8];
        int length =
            _stream.ReadAtLeast(word[..4], 4, throwOnEndOfStream: false) == 4
                ? BinaryPrimitives.ReadInt32LittleEndian(word)
                : -1;
        if (length < 0 || length > _stream.Length - _stream.Position - word.Length)
        {
            return null;
        }

        byte[] content = new byte[length];
        _stream.ReadExactly(content);
        _stream.ReadExactly(word);
        if (BinaryPrimitives.ReadUInt64LittleEndian(word) != XxHash3.HashToUInt64(content, Count))
        {
            return null;
        }

        Count = Count + 1;
        SoundLength = _stream.Position;
        return content;
    }
}
