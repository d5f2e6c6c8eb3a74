using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// An array of objects, one to a line. Markup characters are escaped, so the file is safe inside a page.
/// </summary>
internal sealed class JsonTableWriter(Stream stream, Column[] columns) : TableWriter
{
    public static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);

    private readonly byte[][] _keys = [.. columns.Select(KeyOf)];
    private bool _hasRows;

    public override RowBlock NewBlock() => new Block(columns, _keys);

    public override void Write(RowBlock block)
    {
        if (((Block)block).Take() is [_, .. var rows])
        {
            stream.Write(_hasRows ? ","u8 : "["u8);
            stream.Write(rows);
            _hasRows = true;
        }
    }

    public override void Finish() => stream.Write(_hasRows ? "\n]\n"u8 : "[]\n"u8);

    /// <summary>
    /// What goes before a cell's value. Every row begins with a comma, which <see cref="Write"/> takes off a block's
    /// first.
    /// </summary>
    private static byte[] KeyOf(Column column, int position) =>
        [.. position == 0 ? ",\n{"u8 : ","u8, .. Quote(column.Name), (byte)':'];

    /// <summary>The round trip through UTF-8 replaces a lone surrogate, which JSON cannot hold.</summary>
    private static byte[] Quote(ReadOnlySpan<char> text) =>
        [
            (byte)'"',
            .. JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text.ToArray()), Encoder).EncodedUtf8Bytes,
            (byte)'"',
        ];

    private sealed class Block(Column[] columns, byte[][] keys) : ByteBlock
    {
        private int _column;

        public override void Text(ReadOnlySpan<char> text)
        {
            bool isNumber = columns[_column].Kind == ColumnKind.CopiedNumber && NumberText.IsPlain(text, out _);
            Append(keys[_column++]);
            if (text.IsEmpty)
            {
                Append("null"u8);
            }
            else
            {
                Append(isNumber ? Encoding.UTF8.GetBytes(text.ToArray()) : Quote(text));
            }
        }

        public override void Number(double value)
        {
            Append(keys[_column++]);
            if (double.IsFinite(value))
            {
                Length += NumberText.Write(value, Room(NumberText.MostBytes));
            }
            else
            {
                Append("null"u8);
            }
        }

        public override void EndRow()
        {
            Append("}"u8);
            _column = 0;
        }
    }
}
