using nietras.SeparatedValues;

namespace GpuPrev.Cli.Input;

/// <summary>
/// CSV and its kin. Sep splits at every separator and line end, and quoted cells are joined again here: a quote counts only at the
/// start of a cell, as in a spreadsheet, where Sep's own rule would let the one in 5" swallow the rows after it.
/// </summary>
internal sealed class DelimitedSource : RowSource
{
    private const int PreviewCharacters = 1 << 16;

    private readonly SepReader _reader;
    private readonly char _separator;
    private long _line;

    private DelimitedSource(TextReader text, char separator, long linesBefore)
    {
        (_separator, _line) = (separator, linesBefore);
        _reader = Guard(() => new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true, DisableFastFloat = true }.From(text));
    }

    public override char UsualGrouping => _separator == ';' ? '.' : ',';

    /// <summary>Without a stated separator, takes the one under which a header is found, or else the most frequent.</summary>
    public static DelimitedSource Open(TextReader text, char? separator, Func<string[], bool> isHeader)
    {
        char[] buffer = new char[PreviewCharacters];
        string preview = new string(buffer, 0, text.ReadBlock(buffer)).TrimStart('\uFEFF');
        if (preview.Contains('\0', StringComparison.Ordinal))
        {
            throw new UsageException("the input holds NUL characters, and is not xlsx, xls or Parquet; if it is text, remove them or name its encoding with --encoding");
        }

        int lineEnd = preview.AsSpan().IndexOfAny('\r', '\n'), skipped = 0;
        if (lineEnd > 0 && preview[..lineEnd].Replace("\"", "", StringComparison.Ordinal) is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, ..])
        {
            separator ??= declared;
            preview = preview[(lineEnd + (preview.AsSpan(lineEnd).StartsWith("\r\n") ? 2 : 1))..];
            skipped = 1;
        }

        if (separator is null)
        {
            char[] candidates = [.. ",;\t|".Where(mark => mark == ',' || preview.Contains(mark, StringComparison.Ordinal)).OrderByDescending(mark => preview.AsSpan().Count(mark))];
            separator = candidates.Length == 1 ? ',' : candidates.FirstOrDefault(mark => HasHeader(preview, mark, isHeader), candidates[0]);
        }

        return separator is '"' or > '~' or (< ' ' and not '\t')
            ? throw new UsageException($"'{separator}' cannot be a separator: use --separator with a plain ASCII mark")
            : new(new PrefixedReader(preview, text), separator.Value, skipped);
    }

    public override bool Read(RowChunk chunk)
    {
        if (!NextLine())
        {
            return false;
        }

        SepReader.Row row = _reader.Current;
        if (row.Span.Length > LongestCell || row.ColCount > MostColumns || row.Span.Contains('"'))
        {
            ReadCarefully(chunk);
            return true;
        }

        for (int column = 0; column < row.ColCount; column++)
        {
            chunk.Add(row[column].Span);
        }

        chunk.EndRow(_line);
        return true;
    }

    public override void Dispose() => _reader.Dispose();

    private static bool HasHeader(string preview, char separator, Func<string[], bool> isHeader)
    {
        var rows = new RowChunk();
        try
        {
            using var source = new DelimitedSource(new StringReader(preview), separator, 0);
            while (rows.Count < HeaderSearchRows && source.Read(rows))
            {
                if (rows.Width(rows.Count - 1) > 1 && isHeader(rows.Cells(rows.Count - 1)))
                {
                    return true;
                }
            }
        }
        catch (UsageException)
        {
            // Quotes that make no sense under this separator.
        }

        return false;
    }

    private TResult Guard<TResult>(Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException error)
        {
            throw TooLong(error);
        }
    }

    private UsageException TooLong(Exception cause) => new($"line {_line + 1} is longer than 16 million characters; is this a table?", cause);

    private bool NextLine()
    {
        try
        {
            bool hasLine = _reader.MoveNext();
            _line++;
            return hasLine;
        }
        catch (NotSupportedException error)
        {
            throw TooLong(error);
        }
    }

    private void ReadCarefully(RowChunk chunk)
    {
        long first = _line;
        int column = 0;
        for (int piece = 0; piece < _reader.Current.ColCount; piece++, column++)
        {
            CheckWidth(column + 1, first);
            ReadOnlySpan<char> text = _reader.Current[piece].Span;
            CheckCell(text.Length, first, column);
            chunk.Add(text.TrimStart(' ') is ['"', .. var quoted] ? ReadQuoted(chunk, quoted, ref piece, first, column) : text);
        }

        chunk.EndRow(first);
    }

    /// <summary>Appends a quoted cell, which may run over separators and lines, and returns what follows its closing quote.</summary>
    private ReadOnlySpan<char> ReadQuoted(RowChunk chunk, ReadOnlySpan<char> text, scoped ref int piece, long first, int column)
    {
        for (int start = chunk.Characters; ; CheckCell(chunk.Characters - start, first, column))
        {
            int quote = text.IndexOf('"');
            chunk.Append(quote < 0 ? text : text[..quote]);
            if (quote >= 0 && text[(quote + 1)..] is ['"', .. var rest])
            {
                chunk.Append("\"");
                text = rest;
            }
            else if (quote >= 0)
            {
                // A quote left open pairs with the next one, lines later, and would hide the rows between.
                return text[(quote + 1)..].IsWhiteSpace() ? default
                    : _line == first ? text[(quote + 1)..]
                    : throw new UsageException($"line {first}, column {column + 1}: the quote that opens here is not closed before line {_line}; close it or remove it");
            }
            else if (++piece < _reader.Current.ColCount)
            {
                chunk.Append([_separator]);
                text = _reader.Current[piece].Span;
            }
            else
            {
                chunk.Append("\n");
                text = NextLine() ? _reader.Current[piece = 0].Span : throw new UsageException($"line {first}, column {column + 1}: the quote that opens here is never closed; close it or remove it");
            }
        }
    }

    /// <summary>Gives back the preview, then the rest.</summary>
    private sealed class PrefixedReader(string prefix, TextReader rest) : TextReader
    {
        private int _position;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int length = Math.Min(buffer.Length, prefix.Length - _position);
            prefix.AsSpan(_position, length).CopyTo(buffer);
            _position += length;
            return length + rest.ReadBlock(buffer[length..]);
        }
    }
}
