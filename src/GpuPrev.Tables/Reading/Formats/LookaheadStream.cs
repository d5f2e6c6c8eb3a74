using System.Security.Cryptography;

namespace GpuPrev.Tables.Reading;

/// <summary>Shows a stream's first bytes without consuming them, and counts and hashes what passes.</summary>
internal sealed class LookaheadStream : Stream
{
    private readonly Stream _inner;
    private readonly IncrementalHash? _hash;
    private readonly byte[] _start = new byte[32];

    public LookaheadStream(Stream inner, IncrementalHash? hash)
    {
        _inner = inner;
        _hash = hash;
        Array.Resize(ref _start, inner.ReadAtLeast(_start, _start.Length, throwOnEndOfStream: false));
    }

    public ReadOnlySpan<byte> Start => _start;

    public long Consumed { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int read = (int)Math.Clamp(_start.Length - Consumed, 0, buffer.Length);
        Start.Slice((int)Math.Min(Consumed, _start.Length), read).CopyTo(buffer);
        try
        {
            read = read > 0 ? read : _inner.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new UsageException("the gzip data is damaged or cut short; fetch the file again", error);
        }

        _hash?.AppendData(buffer[..read]);
        Consumed += read;
        return read;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
