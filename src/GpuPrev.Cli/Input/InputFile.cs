using System.IO.Compression;
using System.Security.Cryptography;
using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Input;

/// <summary>Opens a file or standard input, and knows its format by its first bytes rather than by its name.</summary>
internal sealed class InputFile : IDisposable
{
    /// <summary>The most that a workbook, or a workbook or Parquet file from a pipe, may expand to.</summary>
    public const long MostExpandedBytes = 2L << 30;

    private readonly Call _call;
    private readonly List<IDisposable> _owned = [];
    private readonly IncrementalHash? _hash;
    private readonly Stream _raw;
    private LookaheadStream? _counted;

    public InputFile(Call call, string path, bool wantsHash)
    {
        (_call, Path) = (call, path);
        try
        {
            _raw = Own(path == "-" ? call.Terminal.OpenInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException(
                Directory.Exists(path) ? $"'{path}' is a folder; name a file in it"
                : error is FileNotFoundException or DirectoryNotFoundException ? $"there is no file '{path}'; check the path"
                : $"cannot read '{path}': {error.Message}",
                error);
        }

        Length = _raw.CanSeek ? _raw.Length : null;
        if (wantsHash && _raw.CanSeek)
        {
            Sha256 = Convert.ToHexStringLower(SHA256.HashData(_raw));
            _raw.Position = 0;
        }
        else if (wantsHash)
        {
            _hash = Own(IncrementalHash.CreateHash(HashAlgorithmName.SHA256));
        }
    }

    public string Path { get; }

    public long? Length { get; }

    /// <summary>Of a pipe, this covers what has been read so far.</summary>
    public string? Sha256 => _hash is null ? field : Convert.ToHexStringLower(_hash.GetCurrentHash());

    /// <summary>How much of a text file has been read.</summary>
    public double? Share => _counted?.Consumed / (double?)Length;

    public RowSource Open(Func<string[], bool> isHeader)
    {
        LookaheadStream stream = _counted = new(_raw, _hash);
        bool isPacked = stream.Start is [0x1F, 0x8B, ..];
        if (isPacked)
        {
            stream = new(Own(new GZipStream(stream, CompressionMode.Decompress)), null);
        }

        bool isWorkbook = stream.Start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];
        if (!isWorkbook)
        {
            _call.Forbid("is for workbooks, and the input is not one", "--sheet");
        }

        if (!isWorkbook && !stream.Start.StartsWith("PAR1"u8))
        {
            StreamReader text = TextDecoding.Open(stream, stream.Start, _call.Text("--encoding"), _call.Terminal.Say);
            return DelimitedSource.Open(text, _call.Value("--separator", ParseSeparator), isHeader);
        }

        Stream seekable = _raw.CanSeek && !isPacked ? _raw : Spool(stream);
        (seekable.Position, _counted) = (0, null);
        return isWorkbook ? OpenWorkbook(seekable, isHeader) : OpenParquet(seekable);
    }

    public void Dispose() => _owned.ForEach(owned => owned.Dispose());

    private static char ParseSeparator(string text) => text switch
    {
        "comma" => ',',
        "semicolon" => ';',
        "tab" or "\\t" => '\t',
        [var mark] => mark,
        _ => throw new FormatException("write comma, semicolon, tab or one character"),
    };

    // Methods of their own, so that the libraries load only when they are used.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static ParquetSource OpenParquet(Stream stream) => new(stream);

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private WorkbookSource OpenWorkbook(Stream stream, Func<string[], bool> isHeader) => new(stream, _call.Text("--sheet"), isHeader, _call.Terminal.Say);

    private FileStream Spool(Stream stream)
    {
        FileStream copy = Own(new FileStream(System.IO.Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose));
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            copy.Write(buffer, 0, copy.Length < MostExpandedBytes ? read : throw new UsageException("the input expands to more than 2 GB; unpack it to a file first"));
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
