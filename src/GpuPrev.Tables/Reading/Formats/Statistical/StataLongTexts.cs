namespace GpuPrev.Tables.Reading;

/// <summary>Stata's strLs, which lie after the records. Only their places are kept in memory.</summary>
internal sealed class StataLongTexts
{
    private const int Binary = 129;

    private readonly Dictionary<(long Variable, long Record), (long Position, int Length)> _places = [];
    private readonly ByteReader _texts;

    /// <summary>How many of a reference's eight bytes number the variable. The rest number the record.</summary>
    private readonly int _variableBytes;

    /// <param name="reader">It stands after the last record, and is left after the last text.</param>
    /// <param name="release">The file's.</param>
    public StataLongTexts(ByteReader reader, int release)
    {
        _texts = reader.Fork();
        _variableBytes = release switch
        {
            117 => 4,
            118 => 2,
            _ => 3,
        };
        if (release < 117)
        {
            return;
        }

        reader.Expect("</data><strls>");
        while (reader.Takes("GSO"u8))
        {
            (long, long) key = (reader.Unsigned(4), reader.Unsigned(release == 117 ? 4 : 8));
            bool isBinary = reader.Unsigned(1) == Binary;
            int length = reader.Count(bytesEach: 1);
            _places[key] = (reader.Position, isBinary ? 0 : length);
            reader.Skip(length);
        }

        reader.Expect("</strls>");
    }

    /// <summary>A binary object, such as a picture, is blank.</summary>
    public ReadOnlySpan<byte> At(ReadOnlySpan<byte> reference)
    {
        if (!reference.ContainsAnyExcept((byte)0))
        {
            return [];
        }

        // ReadStat divides the references of release 119 as those of 118.
        _texts.Check(
            _places.TryGetValue(KeyOf(reference, _variableBytes), out (long Position, int Length) place)
                || _places.TryGetValue(KeyOf(reference, 2), out place),
            "a record refers to a text that is not there"
        );
        _texts.Position = place.Position;
        return ByteReader.BeforeZero(_texts.Bytes(place.Length));
    }

    private (long, long) KeyOf(ReadOnlySpan<byte> reference, int variableBytes) =>
        (_texts.Unsigned(reference[..variableBytes]), _texts.Unsigned(reference[variableBytes..]));
}
