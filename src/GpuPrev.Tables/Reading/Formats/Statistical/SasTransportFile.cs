using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// A SAS transport file, of version 5 or 8, as SAS's "Record Layout" papers describe them. It is made of cards of 80
/// bytes, and holds no value labels.
/// </summary>
internal sealed partial class SasTransportFile : IRecordFile
{
    private const int Card = 80;

    private readonly ByteReader _reader;
    private readonly List<Variable> _variables = [];
    private readonly long _end;

    /// <param name="stream">The file.</param>
    /// <param name="chosen">The name or number of one of its data sets.</param>
    public SasTransportFile(Stream stream, string? chosen)
    {
        _reader = new(stream, "SAS transport") { IsBigEndian = true };
        _reader.Check(_reader.Length % Card == 0, "it is no whole number of cards");
        (string name, _reader.Position, _end) = Choose(FindDataSets(), chosen);
        Format = new(FileKind.Sas) { Sheet = name };
        ReadVariables();
        SkipToRecords();
    }

    public FileFormat Format { get; }

    public IReadOnlyList<Variable> Variables => _variables;

    public int RecordLength { get; private set; }

    public string? EncodingName => null;

    public double Share => (double)_reader.Position / _end;

    private static ReadOnlySpan<byte> MemberMark => "HEADER RECORD*******MEMB"u8;

    public static bool Begins(ReadOnlySpan<byte> start) => start.StartsWith("HEADER RECORD*******LIB"u8);

    /// <summary>Nothing counts the records, and spaces fill the last card.</summary>
    public bool ReadRecord(Span<byte> record)
    {
        long start = _reader.Position;
        long left = _end - start;
        if (left < Card && !_reader.Bytes(left).ContainsAnyExcept((byte)' '))
        {
            return false;
        }

        _reader.Position = start;
        _reader.Check(left >= RecordLength, "it ends within a record");
        _reader.Bytes(RecordLength).CopyTo(record);
        return true;
    }

    /// <summary>
    /// IBM's hexadecimal form: a sign, a power of 16 with a bias of 64, and a fraction that may be cut short. A missing value
    /// has a mark in the first byte, and no fraction.
    /// </summary>
    public double NumberIn(ReadOnlySpan<byte> record, int variable)
    {
        ReadOnlySpan<byte> field = Field(record, variable);
        long fraction = _reader.Unsigned(field[1..]);
        if (fraction == 0)
        {
            return (char)field[0] is '.' or '_' or (>= 'A' and <= 'Z') ? double.NaN : 0;
        }

        int exponent = (4 * ((field[0] & 0x7F) - 64)) - (8 * (field.Length - 1));
        double size = Math.ScaleB(fraction, exponent);
        size = field.Length < sizeof(double) ? ShortestWithin(size, Math.ScaleB(1, exponent)) : size;
        return field[0] > 0x7F ? -size : size;
    }

    public ReadOnlySpan<byte> TextIn(ReadOnlySpan<byte> record, int variable) =>
        Field(record, variable).TrimEnd(" \0"u8);

    /// <summary>A short field cuts 1.1 to 1.0999994, which would fall below a cut-off of 1.1.</summary>
    private static double ShortestWithin(double cut, double step)
    {
        for (int decimals = 0; decimals <= 15 && !double.IsInteger(cut); decimals++)
        {
            double rounded = Math.Round(cut + (step / 2), decimals);
            if (rounded >= cut && rounded < cut + step)
            {
                return rounded;
            }
        }

        return cut;
    }

    private static DataSet Choose(List<DataSet> all, string? chosen)
    {
        bool IsChosen(DataSet each, int place) =>
            chosen is null
            || each.Name.Equals(chosen, StringComparison.OrdinalIgnoreCase)
            || chosen == Text.Of($"{place + 1}");

        return all.Where(IsChosen).ToArray() is [var only]
            ? only
            : throw new UsageException(
                $"the SAS transport file holds the data sets {Wording.Quoted(all.Select(each => each.Name))}; choose one with {Setting("sheet")}"
            );
    }

    private static TimeUnit UnitOf(string format) =>
        TimestampFormat().IsMatch(format) ? TimeUnit.Seconds
        : DateFormat().IsMatch(format) ? TimeUnit.Days
        : TimeUnit.None;

    [GeneratedRegex(
        "^(?:DATETIME|DATEAMPM|DTDATE|MDYAMPM|(?:E|B|IS)8601D[TNZ])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimestampFormat();

    [GeneratedRegex(
        "^(?:DATE|DDMMYY|MMDDYY|YYMM|MMYY|MONYY|YYMON|YYQ|JULIAN|WEEKDAT|WORDDAT|EURDFD[DE]|(?:E|B|IS)8601DA)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DateFormat();

    private ReadOnlySpan<byte> Field(ReadOnlySpan<byte> record, int variable) =>
        record.Slice(_variables[variable].Offset, _variables[variable].Width);

    /// <summary>Only the header of the next data set shows where one ends.</summary>
    private List<DataSet> FindDataSets()
    {
        List<long> starts = [];
        while (_reader.Remaining > 0)
        {
            if (_reader.Bytes(Card).StartsWith(MemberMark))
            {
                starts.Add(_reader.Position - Card);
            }
        }

        _reader.Check(starts.Count > 0, "it holds no data set");
        return
        [
            .. starts.Zip([.. starts.Skip(1), _reader.Length], (start, end) => new DataSet(NameAt(start), start, end)),
        ];
    }

    private string NameAt(long start)
    {
        _reader.Position = start;
        bool isVersion8 = _reader.Bytes(Card)[MemberMark.Length] == 'V';
        _reader.Skip(Card);
        return Encoding.Latin1.GetString(_reader.Bytes(Card).Slice(8, isVersion8 ? 32 : 8)).Trim();
    }

    private int FigureIn(ReadOnlySpan<byte> digits) =>
        int.TryParse(digits, NumberStyles.None, null, out int figure)
            ? figure
            : throw _reader.Damaged("a header's figure is no number");

    private void ReadVariables()
    {
        int entryLength = FigureIn(_reader.Bytes(Card)[74..78]);
        _reader.Skip(3 * Card);
        ReadOnlySpan<byte> header = _reader.Bytes(Card);
        bool hasLongNames = header.StartsWith("HEADER RECORD*******NAMSTV8"u8);
        _reader.Check(
            hasLongNames || header.StartsWith("HEADER RECORD*******NAMESTR"u8),
            "it lacks its list of variables"
        );
        int count = FigureIn(header[52..58]);
        _reader.Check(entryLength is 136 or 140 && count > 0, "its list of variables is impossible");

        for (int number = 0; number < count; number++)
        {
            _variables.Add(VariableOf(_reader.Bytes(entryLength), hasLongNames));
            RecordLength += _variables[^1].Width;
            _reader.Check(RecordLength <= 1 << 26, "its records are impossibly long");
        }

        _reader.Skip(_reader.Remaining % Card);
    }

    private Variable VariableOf(ReadOnlySpan<byte> entry, bool hasLongNames)
    {
        const int Numeric = 1;
        const int Character = 2;
        long type = _reader.Unsigned(entry[..2]);
        int width = (int)_reader.Unsigned(entry[4..6]);
        _reader.Check(
            (type, width) is (Numeric, >= 2 and <= 8) or (Character, > 0),
            "a variable's description is impossible"
        );
        ReadOnlySpan<byte> longName = hasLongNames ? entry[88..120].Trim(" \0"u8) : [];
        return new()
        {
            Name = (longName.IsEmpty ? entry[8..16].Trim(" \0"u8) : longName).ToArray(),
            Offset = RecordLength,
            Width = width,
            IsText = type == Character,
            Time = UnitOf(Encoding.Latin1.GetString(entry[56..64])),
        };
    }

    /// <summary>Version 8 may have long labels here.</summary>
    private void SkipToRecords()
    {
        while (!_reader.Bytes(Card).StartsWith("HEADER RECORD*******OBS"u8)) { }

        _reader.Check(_reader.Position <= _end, "a data set lacks its records");
    }

    private sealed record DataSet(string Name, long Start, long End);
}
