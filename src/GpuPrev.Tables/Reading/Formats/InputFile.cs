using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace GpuPrev.Tables.Reading;

/// <summary>Opens a file or standard input, and knows its format by its first bytes rather than by its name.</summary>
internal sealed class InputFile : IDisposable
{
    /// <summary>The most that a workbook, or a workbook or Parquet file from a pipe, may expand to.</summary>
    public const long MostExpandedBytes = 2L << 30;

    private readonly List<IDisposable> _owned = [];
    private readonly List<InputFile> _joined = [];
    private readonly IncrementalHash? _runningHash;
    private readonly string? _wholeHash;
    private readonly Stream _raw;
    private LookaheadStream? _counted;

    public InputFile(TableInput input, Terminal terminal, bool wantsHash)
    {
        string path = input.Path ?? throw new UsageException("name a file, or - for standard input");
        Input = input;
        Terminal = terminal;
        _raw = Own(path == "-" ? terminal.OpenInput() : terminal.OpenFile(path));
        Length = _raw.CanSeek ? _raw.Length : null;
        if (wantsHash && _raw.CanSeek)
        {
            _wholeHash = Convert.ToHexStringLower(SHA256.HashData(_raw));
            _raw.Position = 0;
        }
        else if (wantsHash)
        {
            _runningHash = Own(IncrementalHash.CreateHash(HashAlgorithmName.SHA256));
        }
    }

    public TableInput Input { get; }

    public Terminal Terminal { get; }

    public long? Length { get; }

    /// <summary>Its hash, and then those of the files that were joined to it.</summary>
    public string? Sha256 =>
        OwnHash is null ? null : string.Join(", ", _joined.Prepend(this).Select(file => file.OwnHash));

    /// <summary>How much of a text file has been read.</summary>
    public double? Share => _counted?.Consumed / (double?)Length;

    /// <summary>Of a pipe, this covers what has been read so far.</summary>
    private string? OwnHash =>
        _runningHash is null ? _wholeHash : Convert.ToHexStringLower(_runningHash.GetCurrentHash());

    private static ReadOnlySpan<byte> GzipMark => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> XlsxMark => [0x50, 0x4B, 3, 4];

    private static ReadOnlySpan<byte> XlsMark => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>Null if there is no file to open.</summary>
    public static InputFile? Of(TableInput? input, Terminal terminal, bool wantsHash) =>
        input?.Path is null ? null : new(input, terminal, wantsHash);

    public static FileStream OpenOnDisk(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string message = error switch
            {
                _ when Directory.Exists(path) => $"'{path}' is a folder; name a file in it",
                FileNotFoundException or DirectoryNotFoundException => $"there is no file '{path}'; check the path",
                _ => $"cannot read '{path}': {error.Message}",
            };
            throw new UsageException(message, error);
        }
    }

    /// <param name="holdsTable">Judges a source's first rows, which helps to choose a separator or a sheet.</param>
    public RowSource Open(Func<RowChunk, bool> holdsTable)
    {
        _counted = new(_raw, _runningHash);
        bool isPacked = _counted.Start.StartsWith(GzipMark);
        LookaheadStream stream = isPacked
            ? new(Own(new GZipStream(_counted, CompressionMode.Decompress)), null)
            : _counted;
        bool isWorkbook = stream.Start.StartsWith(XlsxMark) || stream.Start.StartsWith(XlsMark);
        bool isParquet = stream.Start.StartsWith("PAR1"u8);
        Func<Stream, IRecordFile>? openRecords = RecordFormatOf(stream.Start);
        if (!isWorkbook && !SasTransportFile.Begins(stream.Start))
        {
            UsageException.ThrowIfGiven("is for workbooks, and the input is not one", ("sheet", Input.Sheet));
        }

        if (!isWorkbook && !isParquet && openRecords is null)
        {
            ForeignFormats.Refuse(stream.Start);
            TextReader text = TextDecoding.Open(stream, stream.Start, Input.Encoding, Terminal.Tell);
            return DelimitedSource.Open(text, Input.Separator, holdsTable);
        }

        Stream seekable = _raw.CanSeek && !isPacked ? _raw : Spool(stream);
        seekable.Position = 0;
        _counted = null;
        return openRecords is not null ? new RecordSource(openRecords(seekable), Input, Terminal.Tell)
            : isWorkbook ? OpenWorkbook(seekable, holdsTable)
            : OpenParquet(seekable);
    }

    /// <summary>Opens a file that is joined to this one. It is closed with this, and is part of its hash.</summary>
    public InputFile OpenJoined(TableInput input)
    {
        _joined.Add(Own(new InputFile(input, Terminal, wantsHash: OwnHash is not null)));
        return _joined[^1];
    }

    public void Dispose() => _owned.ForEach(owned => owned.Dispose());

    private Func<Stream, IRecordFile>? RecordFormatOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            _ when StataFile.Begins(start) => stream => new StataFile(stream),
            _ when SpssFile.Begins(start) => stream => new SpssFile(stream),
            _ when SasTransportFile.Begins(start) => stream => new SasTransportFile(stream, Input.Sheet),
            _ => null,
        };

    // Methods of their own, so that the libraries load only when they are used.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private ParquetSource OpenParquet(Stream stream) => new(stream, Terminal.Tell);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WorkbookSource OpenWorkbook(Stream stream, Func<RowChunk, bool> holdsTable) =>
        new(stream, Input.Sheet, holdsTable, Terminal.Tell);

    /// <summary>Copies a stream to a temporary file, for the formats that must seek.</summary>
    private FileStream Spool(Stream stream)
    {
        FileStream copy = Own(TemporaryFile.Create());
        byte[] buffer = new byte[1 << 16];
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            if (copy.Length >= MostExpandedBytes)
            {
                throw new UsageException("the input expands to more than 2 GB; unpack it to a file first");
            }

            copy.Write(buffer, 0, read);
        }

        return copy;
    }

    private TOwned Own<TOwned>(TOwned owned)
        where TOwned : IDisposable
    {
        _owned.Add(owned);
        return owned;
    }
}
