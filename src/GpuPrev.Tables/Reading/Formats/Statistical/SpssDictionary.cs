namespace GpuPrev.Tables.Reading;

/// <summary>
/// All of an SPSS file that comes before its cases: a header, and then records that each begin with their type.
/// </summary>
internal sealed class SpssDictionary
{
    public const int LongestSegment = 255;

    private const int ElementBytes = SpssCases.ElementBytes;

    private readonly ByteReader _reader;

    /// <summary>The variable that begins at each element of a case. Null where a text goes on.</summary>
    private readonly List<Variable?> _byElement = [];

    public SpssDictionary(ByteReader reader)
    {
        const int MarkAndProduct = 4 + 60;
        const int DateAndLabel = 9 + 8 + 64 + 3;
        _reader = reader;
        reader.Skip(MarkAndProduct);

        // The layout's code is 2 or 3, in the file's byte order. The size of a case, which follows, is not reliable.
        reader.IsBigEndian = reader.Int32() is not (2 or 3);
        reader.Skip(4);
        Compression = (SpssCompression)reader.Int32();
        int weightElement = reader.Int32() - 1;
        Cases = reader.Int32() is >= 0 and var cases ? cases : null;
        Bias = reader.Double();
        reader.Skip(DateAndLabel);
        reader.Check(Enum.IsDefined(Compression), "its kind of compression is unknown");

        var extensions = new SpssExtensions(reader);
        ReadRecords(extensions);
        Variables = [.. _byElement.OfType<Variable>()];
        reader.Check(Variables.Count > 0, "it has no variables");
        extensions.ApplyTo(Variables);
        reader.Check(Variables.TrueForAll(LiesWithinCase), "a variable is wider than its place");
        _byElement.ElementAtOrDefault(weightElement)?.IsWeight = true;
        EncodingName = extensions.EncodingName;
    }

    private enum RecordType
    {
        Variable = 2,
        ValueLabels = 3,
        LabelledVariables = 4,
        Document = 6,
        Extension = 7,
        End = 999,
    }

    public SpssCompression Compression { get; }

    public double Bias { get; }

    /// <summary>Null if the writer did not know.</summary>
    public long? Cases { get; }

    public List<Variable> Variables { get; }

    public string? EncodingName { get; }

    public int RecordLength => _byElement.Count * ElementBytes;

    public static ReadOnlySpan<byte> Unpadded(ReadOnlySpan<byte> text) => text.TrimEnd(" \0"u8);

    /// <summary>The formats DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS.</summary>
    private static TimeUnit UnitOf(int printFormat) =>
        ((printFormat >> 16) & 0xFF) is 20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41
            ? TimeUnit.SecondsSince1582
            : TimeUnit.None;

    private static long RoundedUp(long length, int multiple) => (length + multiple - 1) / multiple * multiple;

    private bool LiesWithinCase(Variable variable) =>
        variable.Offset + variable.Width + ((variable.Width - 1) / LongestSegment) <= RecordLength;

    private void ReadRecords(SpssExtensions extensions)
    {
        const int DocumentLine = 80;
        while (true)
        {
            switch ((RecordType)_reader.Int32())
            {
                case RecordType.Variable:
                    _byElement.Add(ReadVariable());
                    break;
                case RecordType.ValueLabels:
                    ReadValueLabels();
                    break;
                case RecordType.Document:
                    _reader.Skip((long)_reader.Count(DocumentLine) * DocumentLine);
                    break;
                case RecordType.Extension:
                    extensions.Read();
                    break;
                case RecordType.End:
                    _reader.Skip(4);
                    return;
                default:
                    throw _reader.Damaged("a record's type is unknown");
            }
        }
    }

    private Variable? ReadVariable()
    {
        const int Continued = -1;
        (int width, int hasLabel, int missingCount, int printFormat) = (
            _reader.Int32(),
            _reader.Int32(),
            _reader.Int32(),
            _reader.Int32()
        );
        _reader.Check(
            width is >= Continued and <= LongestSegment
                && hasLabel is 0 or 1
                && missingCount is >= -3 and <= 3 and not -1,
            "a variable's description is impossible"
        );
        _reader.Skip(4);
        var variable = new Variable
        {
            Name = Unpadded(_reader.Bytes(ElementBytes)).ToArray(),
            Offset = RecordLength,
            Width = width > 0 ? width : ElementBytes,
            IsText = width > 0,
            Time = UnitOf(printFormat),
        };
        _reader.Skip(hasLabel == 1 ? RoundedUp(_reader.Count(bytesEach: 1), 4) : 0);
        ReadMissingValues(variable, missingCount);
        return width == Continued ? null : variable;
    }

    /// <summary>A negative count says that the first two values are the ends of a range.</summary>
    private void ReadMissingValues(Variable variable, int count)
    {
        if (count < 0)
        {
            variable.MissingNumbers.Add((_reader.Double(), _reader.Double()));
        }

        for (int left = count < 0 ? -count - 2 : count; left > 0; left--)
        {
            ReadOnlySpan<byte> value = _reader.Bytes(ElementBytes);
            variable.MissingNumbers.Add((_reader.Double(value), _reader.Double(value)));
            variable.MissingTexts.Add(Unpadded(value).ToArray());
        }
    }

    /// <summary>Only the next record, which names the variables, shows whether the values are numbers.</summary>
    private void ReadValueLabels()
    {
        (byte[] Value, byte[] Label) ReadLabel()
        {
            byte[] value = _reader.Bytes(ElementBytes).ToArray();
            int length = (int)_reader.Unsigned(1);
            return (value, _reader.Bytes(RoundedUp(length + 1, ElementBytes) - 1)[..length].ToArray());
        }

        (byte[] Value, byte[] Label)[] entries =
        [
            .. Enumerable.Range(0, _reader.Count(2 * ElementBytes)).Select(_ => ReadLabel()),
        ];
        StoredLabel[] ofNumbers = Array.ConvertAll(entries, each => new StoredLabel(
            _reader.Double(each.Value),
            Text: null,
            each.Label
        ));
        StoredLabel[] ofTexts = Array.ConvertAll(entries, each => new StoredLabel(
            double.NaN,
            Unpadded(each.Value).ToArray(),
            each.Label
        ));

        _reader.Check((RecordType)_reader.Int32() == RecordType.LabelledVariables, "some labels belong to no variable");
        for (int left = _reader.Count(bytesEach: 4); left > 0; left--)
        {
            Variable variable = _byElement.ElementAtOrDefault(_reader.Int32() - 1)
                ?? throw _reader.Damaged("some labels belong to no variable");
            variable.Labels = variable.IsText ? ofTexts : ofNumbers;
        }
    }
}
