using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace GpuPrev.Tables.Writing;

/// <summary>A table's destination: a file in the format of its extension, a screen, or CSV down a pipe.</summary>
internal sealed class TableOutput : IDisposable
{
    /// <summary>About how many cells to encode before they are written.</summary>
    public const int CellsPerBlock = 50_000;

    private readonly AtomicFile? _file;
    private readonly GZipStream? _packer;
    private readonly TableWriter _writer;

    public TableOutput(string? path, Column[] columns, Terminal terminal)
    {
        if (path is null or "-")
        {
            _writer =
                terminal.OutputIsScreen && path is null
                    ? OnScreen(columns, terminal)
                    : new DelimitedWriter(terminal.OpenOutput(), columns, ',', terminal.Tell);
            return;
        }

        string format = Format(path);
        _file = terminal.Folder is null ? new(path) : null;
        Stream target = _file?.Stream ?? terminal.Folder!.Create(path);
        _packer = IsPacked(path) ? new GZipStream(target, CompressionLevel.Fastest, leaveOpen: true) : null;
        Stream stream = _packer ?? target;
        _writer = format switch
        {
            ".json" or ".xlsx" or ".parquet" => Typed(format, stream, columns, terminal),
            ".tsv" or ".tab" => new DelimitedWriter(stream, columns, '\t', terminal.Tell),
            _ => new DelimitedWriter(stream, columns, ',', terminal.Tell),
        };
    }

    private TableOutput(TableWriter writer) => _writer = writer;

    /// <summary>The extension that chooses the format. One that would mislead is refused.</summary>
    public static string Format(string path)
    {
        string format = Path.GetExtension(IsPacked(path) ? path[..^3] : path).ToLowerInvariant();
        bool isForeign =
            format is ".xls" or ".ods" or ".html" or ".pdf" or ".zip" or ".xml" or ".rds" or ".feather" or ".jsonl";
        bool isPackedTwice = IsPacked(path) && format is ".xlsx" or ".parquet";
        return isForeign || isPackedTwice
            ? throw new UsageException(
                $"cannot write '{path}': the formats are .csv, .tsv, .json, .xlsx and .parquet, "
                    + "and the first three may add .gz"
            )
            : format;
    }

    /// <exception cref="UsageException">Types are to be kept, and the input or the output is no Parquet file.</exception>
    public static void CheckKeptTypes(bool keepsTypes, TableReader input, string? path)
    {
        bool areBothParquet = input.Context.Plan?.Format.Kind == FileKind.Parquet && Format(path ?? "") == ".parquet";
        if (keepsTypes && !areBothParquet)
        {
            throw new UsageException(
                $"{Setting("keep-types")} needs a Parquet input, and {Setting("output", "FILE.parquet")}"
            );
        }
    }

    /// <summary>Writes a table whose rows come from one thread.</summary>
    public static void Write(
        string? path,
        Column[] columns,
        Terminal terminal,
        IEnumerable<object?[]> rows,
        bool isOnlyCopy = false
    )
    {
        using var output = new TableOutput(path, columns, terminal);
        output.WriteAll(rows);
        output.Commit(isOnlyCopy);
    }

    /// <summary>A second table goes beside the first, as NAME.totals.EXT.</summary>
    public static string Beside(string path, string word)
    {
        string extension = IsPacked(path) ? Path.GetExtension(path[..^3]) + path[^3..] : Path.GetExtension(path);
        return $"{path[..^extension.Length]}.{word}{extension}";
    }

    /// <summary>A readable table on standard error, for results that have nowhere else to go.</summary>
    public static TableOutput Aside(Column[] columns, Terminal terminal) =>
        new(new ScreenWriter(columns, text => terminal.PrintAside("\n" + text)));

    public static void WriteAside(Column[] columns, IEnumerable<object?[]> rows, Terminal terminal)
    {
        using TableOutput aside = Aside(columns, terminal);
        aside.WriteAll(rows);
        aside.Commit();
    }

    public RowBlock NewBlock() => _writer.NewBlock();

    public void Write(RowBlock block) => _writer.Write(block);

    public void WriteAll(IEnumerable<object?[]> rows)
    {
        RowBlock block = NewBlock();
        long cells = 0;
        foreach (object?[] row in rows)
        {
            block.Row(row);
            cells += row.Length;
            if (cells > CellsPerBlock)
            {
                Write(block);
                cells = 0;
            }
        }

        Write(block);
    }

    public void Commit(bool isOnlyCopy = false)
    {
        _writer.Finish();
        _packer?.Dispose();
        _file?.Commit(isOnlyCopy);
    }

    public void Dispose()
    {
        (_writer as IDisposable)?.Dispose();
        _file?.Dispose();
    }

    private static bool IsPacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    // Methods of their own, so that the libraries load only when they are used.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ScreenWriter OnScreen(Column[] columns, Terminal terminal) => new(columns, text =>
        {
            terminal.EndProgress();
            terminal.Print(text);
        });

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TableWriter Typed(string format, Stream stream, Column[] columns, Terminal terminal) =>
        format switch
        {
            ".json" => new JsonTableWriter(stream, columns),
            ".xlsx" => new WorkbookWriter(stream, columns, terminal.Tell),
            _ => new ParquetTableWriter(stream, columns),
        };
}
