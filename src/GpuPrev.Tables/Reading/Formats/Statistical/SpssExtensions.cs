using System.Text;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// The records that later versions of SPSS added to its dictionary: the encoding, long names, and long texts.
/// </summary>
internal sealed class SpssExtensions(ByteReader reader)
{
    private readonly Dictionary<Subtype, (long Start, long End)> _places = [];

    private enum Subtype
    {
        MachineIntegers = 3,
        LongNames = 13,
        VeryLongTexts = 14,
        Encoding = 20,
        LabelsOfLongTexts = 21,
        MissingLongTexts = 22,
    }

    public string? EncodingName { get; private set; }

    /// <summary>Notes where the next record lies, and passes over it.</summary>
    public void Read()
    {
        var subtype = (Subtype)reader.Int32();
        long length = (long)reader.Count(bytesEach: 1) * reader.Count(bytesEach: 0);
        _places[subtype] = (reader.Position, reader.Position + length);
        reader.Skip(length);
    }

    /// <summary>The order matters: the first two know a variable by its short name, and the others by its long one.</summary>
    public void ApplyTo(List<Variable> variables)
    {
        long resumeAt = reader.Position;
        EncodingName = TextOf(Subtype.Encoding) is [_, ..] name ? name : CodePage();
        JoinSegments(variables);
        Dictionary<string, string> longNames = PairsIn(Subtype.LongNames);
        foreach (Variable variable in variables)
        {
            variable.Name = longNames.TryGetValue(NameOf(variable), out string? longName)
                ? Encoding.Latin1.GetBytes(longName)
                : variable.Name;
        }

        Dictionary<string, Variable> byName = variables
            .DistinctBy(NameOf, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(NameOf, StringComparer.OrdinalIgnoreCase);
        ForEachVariable(Subtype.LabelsOfLongTexts, byName, ReadLabels);
        ForEachVariable(Subtype.MissingLongTexts, byName, ReadMissingTexts);
        reader.Position = resumeAt;
    }

    /// <summary>Latin-1 keeps each byte as it is.</summary>
    private static string NameOf(Variable variable) => Encoding.Latin1.GetString(variable.Name);

    /// <summary>Moves to a record, and returns its length, which is zero if there is none.</summary>
    private long Visit(Subtype subtype)
    {
        (long start, long end) = _places.GetValueOrDefault(subtype);
        reader.Position = start;
        return end - start;
    }

    private string TextOf(Subtype subtype) => Encoding.Latin1.GetString(reader.Bytes(Visit(subtype)));

    /// <summary>Entries of the form NAME=VALUE, with tabs between them.</summary>
    private Dictionary<string, string> PairsIn(Subtype subtype) =>
        TextOf(subtype)
            .Split('\t')
            .Select(entry => entry.Trim('\0').Split('=', 2))
            .Where(parts => parts.Length == 2)
            .DistinctBy(parts => parts[0])
            .ToDictionary(parts => parts[0], parts => parts[1]);

    /// <summary>The last of eight integers. Up to 4, it says only that the text is some kind of ASCII.</summary>
    private string? CodePage()
    {
        if (Visit(Subtype.MachineIntegers) != 8 * sizeof(int))
        {
            return null;
        }

        reader.Skip(7 * sizeof(int));
        return reader.Int32() is > 4 and var page ? Text.Of($"cp{page}") : null;
    }

    /// <summary>A very long text is stored as one variable for every 252 of its bytes.</summary>
    private void JoinSegments(List<Variable> variables)
    {
        const int BytesForEachSegment = 252;
        Dictionary<string, string> widths = PairsIn(Subtype.VeryLongTexts);
        for (int place = 0; place < variables.Count; place++)
        {
            if (variables[place].IsText && widths.TryGetValue(NameOf(variables[place]), out string? stated))
            {
                reader.Check(
                    int.TryParse(stated, out int width) && width is > 0 and <= short.MaxValue,
                    "a text's width is impossible"
                );
                int others = (width - 1) / BytesForEachSegment;
                reader.Check(place + others < variables.Count, "a text lacks some of its parts");
                variables[place].Width = width;
                variables.RemoveRange(place + 1, others);
            }
        }
    }

    private void ForEachVariable(Subtype subtype, Dictionary<string, Variable> byName, Action<Variable?> read)
    {
        long length = Visit(subtype);
        for (long end = reader.Position + length; reader.Position < end; )
        {
            read(byName.GetValueOrDefault(Encoding.Latin1.GetString(CountedText())));
        }
    }

    private byte[] CountedText() => SpssDictionary.Unpadded(reader.Bytes(reader.Count(bytesEach: 1))).ToArray();

    private void ReadLabels(Variable? variable)
    {
        reader.Skip(sizeof(int));
        StoredLabel[] labels =
        [
            .. Enumerable
                .Range(0, reader.Count(bytesEach: 8))
                .Select(_ => new StoredLabel(double.NaN, CountedText(), CountedText())),
        ];
        variable?.Labels = labels;
    }

    private void ReadMissingTexts(Variable? variable)
    {
        long count = reader.Unsigned(1);
        int width = reader.Count(bytesEach: 1);
        for (int entry = 0; entry < count; entry++)
        {
            // Some writers repeat the width before each value.
            long start = reader.Position;
            reader.Position = entry > 0 && reader.Int32() == width ? reader.Position : start;
            byte[] value = SpssDictionary.Unpadded(reader.Bytes(width)).ToArray();
            variable?.MissingTexts.Add(value);
        }
    }
}
