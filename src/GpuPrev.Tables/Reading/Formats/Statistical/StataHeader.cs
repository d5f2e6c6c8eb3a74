using System.Text;

namespace GpuPrev.Tables.Reading;

internal enum StataType
{
    Text,
    LongText,
    Byte,
    Int,
    Long,
    Float,
    Double,
}

/// <summary>
/// All of a Stata file that comes before its records. Its map of offsets is not used, since some writers get it wrong.
/// </summary>
internal sealed class StataHeader
{
    private const int FirstWithTags = 117;

    private readonly ByteReader _reader;

    public StataHeader(ByteReader reader)
    {
        _reader = reader;
        long count;
        (Release, count, Records) = reader.Takes("<stata_dta><header><release>"u8)
            ? ReadTaggedOpening()
            : ReadPlainOpening();
        reader.Check(count > 0 && count <= reader.Remaining / NameWidth, "its number of variables is impossible");

        (StataType Type, int Width)[] types = ReadSection("variable_types", count, ReadType);
        byte[][] names = ReadSection("varnames", count, () => reader.Terminated(NameWidth));
        ReadSection("sortlist", count + 1, () => reader.Unsigned(Release == 119 ? 4 : 2));
        byte[][] formats = ReadSection("formats", count, () => reader.Terminated(
                Release switch
                {
                    113 => 12,
                    <= 117 => 49,
                    _ => 57,
                }
            ));
        ListNames = ReadSection("value_label_names", count, ReadListName);
        ReadSection("variable_labels", count, () => reader.Bytes(Release >= 118 ? 321 : 81).Length);
        SkipCharacteristics();
        ExpectTag("<data>");

        Types = Array.ConvertAll(types, each => each.Type);
        foreach ((int number, (StataType type, int width)) in types.Index())
        {
            Variables.Add(
                new()
                {
                    Name = names[number],
                    Offset = RecordLength,
                    Width = width,
                    IsText = type is StataType.Text or StataType.LongText,
                    IsSingle = type == StataType.Float,
                    Time = UnitOf(Encoding.Latin1.GetString(formats[number])),
                }
            );
            RecordLength += width;
            reader.Check(RecordLength <= 1 << 26, "its records are impossibly long");
        }
    }

    public int Release { get; }

    public long Records { get; }

    public int RecordLength { get; }

    public List<Variable> Variables { get; } = [];

    public StataType[] Types { get; }

    /// <summary>The name of each variable's list of value labels.</summary>
    public string[] ListNames { get; }

    public bool HasTags => Release >= FirstWithTags;

    private int NameWidth => Release >= 118 ? 129 : 33;

    public void ExpectTag(string tag)
    {
        if (HasTags)
        {
            _reader.Expect(tag);
        }
    }

    public string ReadListName() => Encoding.Latin1.GetString(_reader.Terminated(NameWidth));

    private static TimeUnit UnitOf(string format) =>
        format.TrimStart('%', '-') switch
        {
            ['t', 'd', ..] or ['d', ..] => TimeUnit.Days,
            ['t', 'c' or 'C', ..] => TimeUnit.Milliseconds,
            ['t', 'w', ..] => TimeUnit.Weeks,
            ['t', 'm', ..] => TimeUnit.Months,
            ['t', 'q', ..] => TimeUnit.Quarters,
            _ => TimeUnit.None,
        };

    private (int Release, long Variables, long Records) ReadPlainOpening()
    {
        const int LabelAndTime = 81 + 18;
        ReadOnlySpan<byte> start = _reader.Bytes(4);
        int release = start[0];
        _reader.Check(release is >= 113 and <= 115, "its release is unknown");
        _reader.IsBigEndian = start[1] == 1;
        (long variables, long records) = (_reader.Unsigned(2), _reader.Unsigned(4));
        _reader.Skip(LabelAndTime);
        return (release, variables, records);
    }

    private (int Release, long Variables, long Records) ReadTaggedOpening()
    {
        const int MapBytes = 14 * 8;
        _reader.Check(int.TryParse(_reader.Bytes(3), out int release), "its release is no number");
        if (release is < FirstWithTags or > 119)
        {
            throw new UsageException(
                $"the Stata file is of release {release}, and only 113 to 119 can be read; in Stata, use saveold or export delimited"
            );
        }

        _reader.Expect("</release><byteorder>");
        _reader.IsBigEndian = _reader.Takes("MSF"u8);
        _reader.Expect(_reader.IsBigEndian ? "</byteorder><K>" : "LSF</byteorder><K>");
        long variables = _reader.Unsigned(release == 119 ? 4 : 2);
        _reader.Expect("</K><N>");
        long records = _reader.Unsigned(release == 117 ? 4 : 8);
        _reader.Expect("</N><label>");
        _reader.Skip(_reader.Unsigned(release == 117 ? 1 : 2));
        _reader.Expect("</label><timestamp>");
        _reader.Skip(_reader.Unsigned(1));
        _reader.Expect("</timestamp></header><map>");
        _reader.Skip(MapBytes);
        _reader.Expect("</map>");
        return (release, variables, records);
    }

    private TItem[] ReadSection<TItem>(string tag, long count, Func<TItem> read)
    {
        ExpectTag($"<{tag}>");
        TItem[] items = [.. Enumerable.Range(0, (int)count).Select(_ => read())];
        ExpectTag($"</{tag}>");
        return items;
    }

    private (StataType Type, int Width) ReadType() =>
        (HasTags, _reader.Unsigned(HasTags ? 2 : 1)) switch
        {
            (false, 251) or (true, 65_530) => (StataType.Byte, 1),
            (false, 252) or (true, 65_529) => (StataType.Int, 2),
            (false, 253) or (true, 65_528) => (StataType.Long, 4),
            (false, 254) or (true, 65_527) => (StataType.Float, 4),
            (false, 255) or (true, 65_526) => (StataType.Double, 8),
            (true, 32_768) => (StataType.LongText, 8),
            (_, >= 1 and <= 2045 and var width) => (StataType.Text, (int)width),
            _ => throw _reader.Damaged("a variable's type is unknown"),
        };

    private void SkipCharacteristics()
    {
        ExpectTag("<characteristics>");
        while (HasTags ? _reader.Takes("<ch>"u8) : _reader.Unsigned(1) != 0)
        {
            _reader.Skip(_reader.Unsigned(4));
            ExpectTag("</ch>");
        }

        // Without tags, the list ends in an entry whose type and length are zero.
        _reader.Skip(HasTags ? 0 : 4);
        ExpectTag("</characteristics>");
    }
}
