namespace GpuPrev.Tables.Reading;

/// <summary>A Stata data set, of releases 113 to 119, as Stata's "help dta" describes them.</summary>
internal sealed class StataFile : IRecordFile
{
    private readonly ByteReader _reader;
    private readonly StataHeader _header;
    private readonly StataLongTexts _longTexts;
    private long _recordsRead;

    public StataFile(Stream stream)
    {
        _reader = new(stream, "Stata");
        _header = new(_reader);

        // The long texts and the labels come after the records.
        long start = _reader.Position;
        _reader.Check(
            _header.Records >= 0 && _header.Records <= _reader.Remaining / RecordLength,
            "it has fewer records than it claims"
        );
        _reader.Skip(_header.Records * RecordLength);
        _longTexts = new(_reader, _header.Release);
        ReadValueLabels();
        _reader.Position = start;
    }

    public FileFormat Format => new(FileKind.Stata);

    public IReadOnlyList<Variable> Variables => _header.Variables;

    public int RecordLength => _header.RecordLength;

    public string? EncodingName => _header.Release >= 118 ? "utf-8" : null;

    public double Share => (double)_recordsRead / Math.Max(_header.Records, 1);

    /// <summary>Before release 117, a file began with that number, its byte order, a one and a zero.</summary>
    public static bool Begins(ReadOnlySpan<byte> start) =>
        start.StartsWith("<stata_dta>"u8) || start is [>= 113 and <= 115, 1 or 2, 1, 0, ..];

    public bool ReadRecord(Span<byte> record)
    {
        if (_recordsRead == _header.Records)
        {
            return false;
        }

        _reader.Bytes(RecordLength).CopyTo(record);
        _recordsRead++;
        return true;
    }

    /// <summary>The highest values of each type are the missing values . and .a to .z.</summary>
    public double NumberIn(ReadOnlySpan<byte> record, int variable)
    {
        long bits = _reader.Unsigned(Field(record, variable));
        (double value, double firstMissing) = _header.Types[variable] switch
        {
            StataType.Byte => ((sbyte)bits, 101),
            StataType.Int => ((short)bits, 32_741),
            StataType.Long => ((int)bits, 2_147_483_621),
            StataType.Float => (BitConverter.Int32BitsToSingle((int)bits), Math.ScaleB(1, 127)),
            _ => (BitConverter.Int64BitsToDouble(bits), Math.ScaleB(1, 1023)),
        };
        return value < firstMissing ? value : double.NaN;
    }

    public ReadOnlySpan<byte> TextIn(ReadOnlySpan<byte> record, int variable) =>
        _header.Types[variable] == StataType.LongText
            ? _longTexts.At(Field(record, variable))
            : ByteReader.BeforeZero(Field(record, variable));

    private ReadOnlySpan<byte> Field(ReadOnlySpan<byte> record, int variable) =>
        record.Slice(_header.Variables[variable].Offset, _header.Variables[variable].Width);

    private void ReadValueLabels()
    {
        const int Padding = 3;
        Dictionary<string, StoredLabel[]> lists = [];
        _header.ExpectTag("<value_labels>");
        while (_header.HasTags ? _reader.Takes("<lbl>"u8) : _reader.Remaining > 0)
        {
            int length = _reader.Count(bytesEach: 1);
            string name = _header.ReadListName();
            _reader.Skip(Padding);
            long end = _reader.Position + length;
            lists[name] = ReadLabelList();
            _reader.Check(_reader.Position <= end, "a list of labels is longer than it claims");
            _reader.Skip(end - _reader.Position);
            _header.ExpectTag("</lbl>");
        }

        _header.ExpectTag("</value_labels></stata_dta>");
        foreach ((Variable variable, string name) in _header.Variables.Zip(_header.ListNames))
        {
            // A file of the old kind that is cut just here has no other sign of it, but Stata also allows a name with no list.
            variable.Labels = variable.IsText ? [] : lists.GetValueOrDefault(name, []);
        }
    }

    private StoredLabel[] ReadLabelList()
    {
        const int MostUsesOfText = 16;
        int count = _reader.Count(bytesEach: 8);
        int textLength = _reader.Count(bytesEach: 1);
        int[] offsets = [.. Enumerable.Range(0, count).Select(_ => _reader.Int32())];
        int[] values = [.. Enumerable.Range(0, count).Select(_ => _reader.Int32())];
        ReadOnlySpan<byte> texts = _reader.Bytes(textLength);

        var labels = new StoredLabel[count];
        long used = 0;
        for (int entry = 0; entry < count; entry++)
        {
            _reader.Check(offsets[entry] >= 0 && offsets[entry] <= textLength, "a label lies outside its list");
            labels[entry] = new(values[entry], Text: null, ByteReader.BeforeZero(texts[offsets[entry]..]).ToArray());
            used += labels[entry].Label.Length;
            _reader.Check(used <= (long)MostUsesOfText * textLength, "its labels overlap");
        }

        return labels;
    }
}
