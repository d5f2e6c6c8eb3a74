using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// CSV or TSV in UTF-8. Cells are never altered, so a warning is given if a spreadsheet would take one for a formula.
/// </summary>
internal sealed class DelimitedWriter : TableWriter
{
    private static readonly Notice Formulas = Notice.Remark(
        NoticeCode.SpecialText,
        "some cells begin with =, +, - or @. They are copied unchanged, "
            + "and a spreadsheet that opens CSV may run them as formulas: write .xlsx for spreadsheets"
    );

    private readonly Stream _stream;
    private readonly byte _separator;
    private readonly Action<Notice> _tell;
    private byte[]? _header;

    public DelimitedWriter(Stream stream, Column[] columns, char separator, Action<Notice> tell)
    {
        _stream = stream;
        _separator = (byte)separator;
        _tell = tell;
        var header = new Block(this);
        Array.ForEach(columns, column => header.Text(column.Name));
        header.EndRow();
        _header = header.Take().ToArray();
    }

    public override RowBlock NewBlock() => new Block(this);

    public override void Write(RowBlock block)
    {
        Finish();
        _stream.Write(((Block)block).Take());
    }

    /// <summary>The header waits for the first rows, so that a run which fails at once prints nothing.</summary>
    public override void Finish()
    {
        _stream.Write(_header.AsSpan());
        _header = null;
    }

    private sealed class Block(DelimitedWriter writer) : ByteBlock
    {
        private const int ShortCell = 16;

        /// <summary>What long cells, such as notes, are mostly made of. None needs quotes.</summary>
        private static readonly SearchValues<char> PlainInNotes = SearchValues.Create(
            " '-.0123456789:ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
        );

        private readonly byte _separator = writer._separator;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Text(ReadOnlySpan<char> text)
        {
            Span<byte> room = Room(text.Length + 1);
            if (
                text.Length > ShortCell
                && !text.ContainsAnyExcept(PlainInNotes)
                && System.Text.Ascii.FromUtf16(text, room, out _) == OperationStatus.Done
                && !StartsFormula(text[0])
            )
            {
                room[text.Length] = _separator;
                Length += text.Length + 1;
                return;
            }

            for (int position = 0; position < text.Length; position++)
            {
                char letter = text[position];
                bool isLetter = letter is > '@' and <= '~';
                if (!isLetter && NeedsCare(letter, isFirst: position == 0))
                {
                    Unusual(text);
                    return;
                }

                room[position] = (byte)letter;
            }

            room[text.Length] = _separator;
            Length += text.Length + 1;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Number(double value)
        {
            Span<byte> room = Room(NumberText.MostBytes);
            int length = NumberText.Write(value, room);
            room[length] = _separator;
            Length += length + 1;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Numbers(params ReadOnlySpan<double> values) =>
            Length += NumberText.WriteAll(values, _separator, Room(values.Length * NumberText.MostBytes));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Word(string word, byte[] ascii)
        {
            Span<byte> room = Room(ascii.Length + 1);
            ascii.CopyTo(room);
            room[ascii.Length] = _separator;
            Length += ascii.Length + 1;
        }

        /// <summary>Every cell has been followed by a separator, and the last one becomes the line's end.</summary>
        public override void EndRow() => Replace((byte)'\n');

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool StartsFormula(char letter) => letter is '=' or '+' or '-' or '@';

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool NeedsCare(char letter, bool isFirst) =>
            letter is '"' or < ' ' or > '~' || letter == _separator || (isFirst && StartsFormula(letter));

        private void Unusual(ReadOnlySpan<char> text)
        {
            if (
                text.Length > 1
                && StartsFormula(text[0])
                && !double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out _)
            )
            {
                writer._tell(Formulas);
            }

            bool needsQuotes = text.ContainsAny(['"', '\n', '\r', (char)_separator]);
            ReadOnlySpan<char> cell = needsQuotes
                ? '"' + text.ToString().Replace("\"", "\"\"", StringComparison.Ordinal) + '"'
                : text;
            Length += Encoding.UTF8.GetBytes(cell, Room(3 * cell.Length));
            Append([_separator]);
        }
    }
}
