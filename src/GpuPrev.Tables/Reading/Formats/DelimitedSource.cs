using nietras.SeparatedValues;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// CSV and its kin. Sep splits at every separator and line end, and quoted cells are joined again here: a quote counts
/// only at the start of a cell, as in a spreadsheet, where Sep's own rule would let the one in 5" swallow the rows
/// after it.
/// </summary>
internal sealed class DelimitedSource : RowSource
{
    private const int PreviewCharacters = 1 << 16;

    private readonly SepReader _reader;
    private readonly char _separator;
    private long _line;

    private DelimitedSource(TextReader text, char separator, long linesBefore)
    {
        _separator = separator;
        Format = new(FileKind.Text) { Separator = separator };
        _line = linesBefore;
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = true,
            DisableFastFloat = true,
        };
        try
        {
            _reader = options.From(text);
        }
        catch (NotSupportedException error)
        {
            throw TooLong(error);
        }
    }

    public override char UsualGrouping => _separator == ';' ? '.' : ',';

    /// <summary>
    /// Without a stated separator, takes the one under which a header is found, or else the most frequent.
    /// </summary>
    public static DelimitedSource Open(TextReader text, char? separator, Func<RowChunk, bool> holdsTable)
    {
        char[] buffer = new char[PreviewCharacters];
        string preview = new string(buffer, 0, text.ReadBlock(buffer)).TrimStart('\uFEFF');
        if (preview.Contains('\0', StringComparison.Ordinal))
        {
            throw new UsageException(
                $"the input holds NUL characters, and is not xlsx, xls or Parquet; if it is text, "
                    + $"remove them or name its encoding with {Setting("encoding")}"
            );
        }

        char? declared = TakeDeclaredSeparator(ref preview);
        char mark = separator ?? declared ?? GuessSeparator(preview, holdsTable);
        if (mark is '"' or > '~' or (< ' ' and not '\t'))
        {
            throw new UsageException(
                $"'{mark}' cannot be a separator: use {Setting("separator")} with a plain ASCII mark"
            );
        }

        return new(new PrefixedReader(preview, text), mark, linesBefore: declared is null ? 0 : 1);
    }

    public override bool Read(RowChunk chunk)
    {
        if (!NextLine())
        {
            return false;
        }

        SepReader.Row row = _reader.Current;
        ReadOnlySpan<char> line = row.Span;
        if (line.Length > LongestCell || row.ColCount > MostColumns || line.Contains('"'))
        {
            ReadCarefully(chunk);
            return true;
        }

        chunk.AddSeparated(line, _separator, row.ColCount);
        chunk.EndRow(_line);
        return true;
    }

    public override void Dispose() => _reader.Dispose();

    /// <summary>Excel writes a first line such as "sep=;", which is no part of the table.</summary>
    private static char? TakeDeclaredSeparator(ref string preview)
    {
        const string Declaration = "sep=";
        int lineEnd = preview.AsSpan().IndexOfAny('\r', '\n');
        string firstLine = preview[..Math.Max(lineEnd, 0)].Replace("\"", "", StringComparison.Ordinal);
        if (
            firstLine.Length <= Declaration.Length
            || !System.Text.Ascii.EqualsIgnoreCase(firstLine.AsSpan(0, Declaration.Length), Declaration)
        )
        {
            return null;
        }

        int breakLength = preview.AsSpan(lineEnd).StartsWith("\r\n") ? 2 : 1;
        preview = preview[(lineEnd + breakLength)..];
        return firstLine[Declaration.Length];
    }

    private static char GuessSeparator(string preview, Func<RowChunk, bool> holdsTable)
    {
        int Frequency(char mark) => preview.AsSpan().Count(mark);
        char[] candidates = [.. ",;\t|".Where(mark => mark == ',' || Frequency(mark) > 0).OrderByDescending(Frequency)];
        return candidates.Length == 1
            ? ','
            : candidates.FirstOrDefault(mark => HoldsTable(preview, mark, holdsTable), candidates[0]);
    }

    private static bool HoldsTable(string preview, char separator, Func<RowChunk, bool> holdsTable)
    {
        var top = new RowChunk();
        try
        {
            using var source = new DelimitedSource(new StringReader(preview), separator, linesBefore: 0);
            source.ReadTop(top);
        }
        catch (UsageException)
        {
            // The preview ends inside quotes, or they make no sense under this separator. The rows before will do.
            top.Truncate(top.Count);
        }

        return Enumerable.Range(0, top.Count).Count(row => top.Width(row) > 1) > top.Count / 4 && holdsTable(top);
    }

    private UsageException TooLong(Exception cause) =>
        new($"line {_line + 1} is longer than 16 million characters; is this a table?", cause);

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
            chunk.Add(
                text.TrimStart(' ') is ['"', .. var quoted] ? ReadQuoted(chunk, quoted, ref piece, first, column) : text
            );
        }

        chunk.EndRow(first);
    }

    /// <summary>
    /// Appends a quoted cell, which may run over separators and lines, and returns what follows its closing quote.
    /// </summary>
    private ReadOnlySpan<char> ReadQuoted(
        RowChunk chunk,
        ReadOnlySpan<char> text,
        scoped ref int piece,
        long first,
        int column
    )
    {
        UsageException Unclosed(string how) =>
            new($"line {first}, column {column + 1}: the quote that opens here is {how}; close it or remove it");
        int start = chunk.Characters;
        while (true)
        {
            int quote = text.IndexOf('"');
            chunk.Append(quote < 0 ? text : text[..quote]);
            ReadOnlySpan<char> afterQuote = text[(quote + 1)..];
            if (quote >= 0 && afterQuote is ['"', .. var rest])
            {
                chunk.Append("\"");
                text = rest;
            }
            else if (quote >= 0 && afterQuote.IsWhiteSpace())
            {
                return default;
            }
            else if (quote >= 0)
            {
                // A quote left open pairs with the next one, lines later, and would hide the rows between.
                return _line == first ? afterQuote : throw Unclosed($"not closed before line {_line}");
            }
            else if (piece + 1 < _reader.Current.ColCount)
            {
                chunk.Append([_separator]);
                piece++;
                text = _reader.Current[piece].Span;
            }
            else
            {
                chunk.Append("\n");
                piece = 0;
                text = NextLine() ? _reader.Current[piece].Span : throw Unclosed("never closed");
            }

            CheckCell(chunk.Characters - start, first, column);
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
