using System.Buffers.Binary;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Reads a binary file's fields. Every length is checked against what is left of the file, so that a damaged one cannot
/// ask for much memory. Several readers may share a stream.
/// </summary>
/// <param name="stream">The file, which must be able to seek.</param>
/// <param name="format">Its kind, for messages.</param>
internal sealed class ByteReader(Stream stream, string format)
{
    private const int BufferBytes = 1 << 16;

    private byte[] _buffer = new byte[BufferBytes];
    private long _bufferStart;
    private int _buffered;

    public long Length { get; } = stream.Length;

    public long Position { get; set; }

    public long Remaining => Length - Position;

    public bool IsBigEndian { get; set; }

    public static ReadOnlySpan<byte> BeforeZero(ReadOnlySpan<byte> field) =>
        field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;

    /// <summary>Another reader of the same file, with a position of its own.</summary>
    public ByteReader Fork() => new(stream, format) { IsBigEndian = IsBigEndian };

    public UsageException Damaged(string fault, Exception? cause = null) =>
        new(
            $"the {format} file is damaged or cut short: {fault}, near byte {Position}; fetch it again, or export it as CSV",
            cause
        );

    public void Check(bool isSound, string fault)
    {
        if (!isSound)
        {
            throw Damaged(fault);
        }
    }

    /// <summary>The next bytes. They last until the next are read.</summary>
    public ReadOnlySpan<byte> Bytes(long count)
    {
        long start = Position;
        Skip(count);
        if (start < _bufferStart || Position > _bufferStart + _buffered)
        {
            Fill(start, count);
        }

        return _buffer.AsSpan((int)(start - _bufferStart), (int)count);
    }

    public void Skip(long count)
    {
        Check(count >= 0 && Position >= 0 && count <= Remaining, "it ends too soon");
        Position += count;
    }

    /// <summary>A field of fixed width, up to its first zero.</summary>
    public byte[] Terminated(int width) => BeforeZero(Bytes(width)).ToArray();

    /// <summary>Passes over a mark, if it comes next.</summary>
    public bool Takes(ReadOnlySpan<byte> mark)
    {
        long start = Position;
        bool isNext = Remaining >= mark.Length && Bytes(mark.Length).SequenceEqual(mark);
        Position = isNext ? Position : start;
        return isNext;
    }

    public void Expect(string mark) =>
        Check(Takes(System.Text.Encoding.ASCII.GetBytes(mark)), $"it lacks the mark {mark}");

    public long Unsigned(int width) => Unsigned(Bytes(width));

    public long Unsigned(ReadOnlySpan<byte> field)
    {
        long value = 0;
        for (int place = 0; place < field.Length; place++)
        {
            value = (value << 8) | field[IsBigEndian ? place : field.Length - 1 - place];
        }

        return value;
    }

    public int Int32() => (int)Unsigned(sizeof(int));

    /// <summary>A number of items that are still to come, each of at least so many bytes.</summary>
    public int Count(int bytesEach)
    {
        int count = Int32();
        Check(count >= 0 && (long)count * bytesEach <= Remaining, "a count is more than it can hold");
        return count;
    }

    public double Double() => Double(Bytes(sizeof(double)));

    public double Double(ReadOnlySpan<byte> field) =>
        IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(field) : BinaryPrimitives.ReadDoubleLittleEndian(field);

    private void Fill(long start, long count)
    {
        const int LongestField = 1 << 26;
        Check(count <= LongestField, "a field is impossibly long");
        _buffer = count > _buffer.Length ? new byte[count] : _buffer;
        _bufferStart = start;
        _buffered = (int)Math.Min(Math.Max(count, BufferBytes), Length - start);
        stream.Position = start;
        stream.ReadExactly(_buffer, 0, _buffered);
    }
}
