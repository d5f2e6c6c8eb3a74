namespace GpuPrev.Tables.Writing;

/// <summary>Rows that are already encoded.</summary>
internal abstract class ByteBlock : RowBlock
{
    private byte[] _bytes = new byte[4096];

    protected int Length { get; set; }

    public ReadOnlySpan<byte> Take()
    {
        int length = Length;
        Length = 0;
        return _bytes.AsSpan(0, length);
    }

    /// <summary>At least this much free space after what is written.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    protected Span<byte> Room(int bytes)
    {
        if (_bytes.Length - Length < bytes)
        {
            Array.Resize(ref _bytes, 2 * (Length + bytes));
        }

        return _bytes.AsSpan(Length);
    }

    protected void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        Length += bytes.Length;
    }

    protected void Replace(byte last) => _bytes[Length - 1] = last;
}
