using System.Buffers.Binary;
using System.IO.Compression;

namespace GpuPrev.Tables.Reading;

internal enum SpssCompression
{
    None,
    Bytecode,

    /// <summary>Bytecode, in blocks that zlib has packed.</summary>
    Zlib,
}

/// <summary>Expands the cases of an SPSS file. A case is a run of elements of eight bytes.</summary>
internal sealed class SpssCases
{
    public const int ElementBytes = 8;
    public const double SystemMissing = double.MinValue;

    private const int LargestBlock = 1 << 24;

    private readonly ByteReader _reader;
    private readonly bool _isPlain;
    private readonly double _bias;

    /// <summary>Null unless zlib has packed the file.</summary>
    private readonly Queue<(long Position, int Unpacked, int Packed)>? _blocks;
    private readonly byte[] _codes = new byte[ElementBytes];
    private int _nextCode = ElementBytes;
    private byte[] _block = [];
    private int _nextInBlock;
    private bool _hasEnded;

    /// <param name="reader">It stands after the dictionary.</param>
    /// <param name="compression">The file's.</param>
    /// <param name="bias">What was added to a small whole number to make its code.</param>
    public SpssCases(ByteReader reader, SpssCompression compression, double bias)
    {
        _reader = reader;
        _isPlain = compression == SpssCompression.None;
        _bias = bias;
        _blocks = compression == SpssCompression.Zlib ? ReadBlockIndex() : null;
    }

    /// <summary>The codes that are no numbers.</summary>
    private enum Code
    {
        Padding = 0,
        End = 252,
        Verbatim = 253,
        Spaces = 254,
        Missing = 255,
    }

    /// <summary>False at the end.</summary>
    public bool Read(Span<byte> record)
    {
        for (int offset = 0; offset < record.Length; offset += ElementBytes)
        {
            Span<byte> element = record.Slice(offset, ElementBytes);
            _hasEnded = _hasEnded || !(_isPlain ? Take(element) : Expand(element));
            if (_hasEnded)
            {
                _reader.Check(offset == 0, "it ends within a case");
                return false;
            }
        }

        return true;
    }

    private bool Expand(Span<byte> element)
    {
        Code code = NextCode();
        switch (code)
        {
            case Code.End:
                return false;
            case Code.Verbatim:
                _reader.Check(Take(element), "it ends within a case");
                break;
            case Code.Spaces:
                element.Fill((byte)' ');
                break;
            default:
                BinaryPrimitives.WriteDoubleLittleEndian(
                    element,
                    code == Code.Missing ? SystemMissing : (int)code - _bias
                );
                element[..(_reader.IsBigEndian ? ElementBytes : 0)].Reverse();
                break;
        }

        return true;
    }

    /// <summary>Eight codes come together, before the elements that they leave verbatim.</summary>
    private Code NextCode()
    {
        Code code = Code.Padding;
        while (code == Code.Padding)
        {
            if (_nextCode == _codes.Length)
            {
                if (!Take(_codes))
                {
                    return Code.End;
                }

                _nextCode = 0;
            }

            code = (Code)_codes[_nextCode++];
        }

        return code;
    }

    /// <summary>The next eight bytes, or false if there are none.</summary>
    private bool Take(Span<byte> element)
    {
        if (_blocks is null)
        {
            bool hasMore = _reader.Remaining > 0;
            _reader.Bytes(hasMore ? ElementBytes : 0).CopyTo(element);
            return hasMore;
        }

        for (int place = 0; place < ElementBytes; place++)
        {
            if (_nextInBlock == _block.Length && !UnpackBlock(_blocks))
            {
                _reader.Check(place == 0, "it ends within a case");
                return false;
            }

            element[place] = _block[_nextInBlock++];
        }

        return true;
    }

    private Queue<(long, int, int)> ReadBlockIndex()
    {
        const int BeforeCount = 8 + 8 + 4;
        const int EntryBytes = 24;
        _reader.Skip(8);
        _reader.Position = _reader.Unsigned(8);
        _reader.Skip(BeforeCount);

        Queue<(long, int, int)> blocks = [];
        long end = 0;
        for (int left = _reader.Count(EntryBytes); left > 0; left--)
        {
            _reader.Skip(8);
            (long position, int unpacked, int packed) = (_reader.Unsigned(8), _reader.Int32(), _reader.Int32());
            _reader.Check(
                position >= end && unpacked is > 0 and <= LargestBlock && packed > 0,
                "a block's place or size is impossible"
            );
            blocks.Enqueue((position, unpacked, packed));
            end = position + packed;
        }

        return blocks;
    }

    private bool UnpackBlock(Queue<(long Position, int Unpacked, int Packed)> blocks)
    {
        if (!blocks.TryDequeue(out (long Position, int Unpacked, int Packed) next))
        {
            return false;
        }

        _reader.Position = next.Position;
        using var unpacking = new ZLibStream(
            new MemoryStream(_reader.Bytes(next.Packed).ToArray()),
            CompressionMode.Decompress
        );
        _block = _block.Length == next.Unpacked ? _block : new byte[next.Unpacked];
        _nextInBlock = 0;
        try
        {
            unpacking.ReadExactly(_block);

            // The checksum is verified only at the block's end.
            _reader.Check(unpacking.ReadByte() < 0, "a block is longer than it claims");
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw _reader.Damaged("a block cannot be unpacked", error);
        }

        return true;
    }
}
