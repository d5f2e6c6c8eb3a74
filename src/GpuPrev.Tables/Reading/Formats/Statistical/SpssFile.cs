namespace GpuPrev.Tables.Reading;

/// <summary>An SPSS system file, plain or compressed, as the PSPP developers' guide describes it.</summary>
internal sealed class SpssFile : IRecordFile
{
    private readonly ByteReader _reader;
    private readonly SpssDictionary _dictionary;
    private readonly SpssCases _cases;
    private readonly byte[] _longText;
    private long _recordsRead;

    public SpssFile(Stream stream)
    {
        _reader = new(stream, "SPSS");
        _dictionary = new(_reader);
        _cases = new(_reader, _dictionary.Compression, _dictionary.Bias);
        _longText = new byte[RecordLength];
    }

    public FileFormat Format => new(FileKind.Spss);

    public IReadOnlyList<Variable> Variables => _dictionary.Variables;

    public int RecordLength => _dictionary.RecordLength;

    public string? EncodingName => _dictionary.EncodingName;

    public double Share => (double)_reader.Position / _reader.Length;

    public static bool Begins(ReadOnlySpan<byte> start) => start.StartsWith("$FL2"u8) || start.StartsWith("$FL3"u8);

    public bool ReadRecord(Span<byte> record)
    {
        bool isRead = _cases.Read(record);
        _recordsRead += isRead ? 1 : 0;
        if (_dictionary.Cases is { } claimed)
        {
            _reader.Check(
                isRead ? _recordsRead <= claimed : _recordsRead == claimed,
                "its number of cases is not what it claims"
            );
        }

        return isRead;
    }

    public double NumberIn(ReadOnlySpan<byte> record, int variable) =>
        _reader.Double(record[_dictionary.Variables[variable].Offset..]) is var value and not SpssCases.SystemMissing
            ? value
            : double.NaN;

    /// <summary>A text of over 255 bytes lies in segments, each of which ends in a byte of padding.</summary>
    public ReadOnlySpan<byte> TextIn(ReadOnlySpan<byte> record, int variable)
    {
        const int Used = SpssDictionary.LongestSegment;
        Variable own = _dictionary.Variables[variable];
        for (int done = 0; done < own.Width; done += Used)
        {
            record
                .Slice(own.Offset + (done / Used * (Used + 1)), Math.Min(Used, own.Width - done))
                .CopyTo(_longText.AsSpan(done));
        }

        return SpssDictionary.Unpadded(_longText.AsSpan(0, own.Width));
    }
}
