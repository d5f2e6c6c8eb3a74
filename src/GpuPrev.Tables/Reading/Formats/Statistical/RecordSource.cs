using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// The rows of a Stata, SPSS or SAS file as text. A value shows its label, and a declared missing value is blank.
/// </summary>
internal sealed class RecordSource : RowSource
{
    private const int MostRecordsAhead = 1000;
    private const int MostBytesAhead = 1 << 22;

    private readonly IRecordFile _file;
    private readonly Variable[] _variables;
    private readonly StoredText _text;
    private readonly Shown[] _shown;
    private readonly byte[] _record;

    /// <summary>The first records, whose texts show their encoding.</summary>
    private readonly Queue<byte[]> _ahead = [];
    private long _line = 1;

    public RecordSource(IRecordFile file, TableInput input, Action<Notice> tell)
    {
        CheckWidth(file.Variables.Count, line: 1);
        _file = file;
        _variables = [.. file.Variables];
        _record = new byte[file.RecordLength];
        Format = file.Format;
        while (_ahead.Count < Math.Min(MostRecordsAhead, MostBytesAhead / _record.Length) && file.ReadRecord(_record))
        {
            _ahead.Enqueue([.. _record]);
        }

        _text = new(input.Encoding, file.EncodingName, FirstTexts, tell);
        var missing = new MissingCodes(input.Missing);
        Dictionary<IReadOnlyList<StoredLabel>, Shown> byList = _variables
            .Select(variable => variable.Labels)
            .Distinct()
            .ToDictionary(labels => labels, labels => ShownBy(labels, missing));
        _shown = Array.ConvertAll(_variables, variable => byList[variable.Labels]);
        Headings = new(Array.ConvertAll(_variables, variable => _text.Decode(variable.Name).Trim()), Line: 1)
        {
            Facts = [.. _variables.Zip(_shown, FactsOf)],
        };
    }

    public override Headings KnownHeadings => Headings;

    public override double? Share => _file.Share;

    private Headings Headings { get; }

    public override bool Read(RowChunk chunk)
    {
        byte[] record = _ahead.TryDequeue(out byte[]? early) ? early : _record;
        if (early is null && !_file.ReadRecord(record))
        {
            return false;
        }

        _line++;
        for (int column = 0; column < _variables.Length; column++)
        {
            if (_variables[column].IsText)
            {
                AddText(chunk, column, _file.TextIn(record, column));
            }
            else
            {
                AddNumber(chunk, column, _file.NumberIn(record, column));
            }
        }

        chunk.EndRow(_line);
        return true;
    }

    /// <summary>The stream is its owner's to close.</summary>
    public override void Dispose() { }

    private static ColumnFacts FactsOf(Variable variable, Shown shown) =>
        new()
        {
            Style = variable.IsText ? null : new(NumberStyle.Stated('.')),
            Labels = shown.Labels,
            Order = shown.Labels,
            IsWeight = variable.IsWeight,
        };

    private static bool IsDeclaredMissing(Variable variable, double value)
    {
        foreach ((double low, double high) in variable.MissingNumbers)
        {
            if (value >= low && value <= high)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The shortest digits that give the number back, so that a single-precision 1.1 is not 1.10000002.</summary>
    private static ReadOnlySpan<char> Digits(double value, bool isSingle, Span<char> buffer)
    {
        int length;
        _ = (double.IsInteger(value) && Math.Abs(value) < 1e18, isSingle) switch
        {
            (true, _) => ((long)value).TryFormat(buffer, out length, default, CultureInfo.InvariantCulture),
            (_, true) => ((float)value).TryFormat(buffer, out length, default, CultureInfo.InvariantCulture),
            _ => value.TryFormat(buffer, out length, default, CultureInfo.InvariantCulture),
        };
        return buffer[..length];
    }

    private void AddNumber(RowChunk chunk, int column, double value)
    {
        Variable variable = _variables[column];
        if (!double.IsFinite(value) || IsDeclaredMissing(variable, value))
        {
            chunk.Add("");
        }
        else if (_shown[column].OfNumbers.TryGetValue(value, out string? label))
        {
            chunk.Add(label);
        }
        else if (variable.Time != TimeUnit.None && variable.Time.Format(value) is { } time)
        {
            chunk.Add(time);
        }
        else
        {
            chunk.Add(Digits(value, variable.IsSingle, stackalloc char[32]));
        }
    }

    private void AddText(RowChunk chunk, int column, ReadOnlySpan<byte> bytes)
    {
        CheckCell(bytes.Length, _line, column);
        bool isMissing = false;
        foreach (byte[] code in _variables[column].MissingTexts)
        {
            isMissing |= bytes.SequenceEqual(code);
        }

        string text = isMissing ? "" : _text.Decode(bytes);
        chunk.Add(_shown[column].OfTexts.GetValueOrDefault(text, text));
    }

    private IEnumerable<byte[]> FirstTexts()
    {
        IEnumerable<byte[]> labels = _variables
            .Select(variable => variable.Labels)
            .Distinct()
            .SelectMany(list => list, (_, each) => each.Label);
        int[] textColumns = [.. Enumerable.Range(0, _variables.Length).Where(column => _variables[column].IsText)];
        return labels.Concat(
            _ahead.SelectMany(_ => textColumns, (record, column) => _file.TextIn(record, column).ToArray())
        );
    }

    /// <summary>A code that the user calls missing keeps no label, so that it is still recognised.</summary>
    private Shown ShownBy(IReadOnlyList<StoredLabel> stored, MissingCodes missing)
    {
        (StoredLabel Stored, string Code, string Label)[] entries =
        [
            .. stored
                .Select(each =>
                    (
                        Stored: each,
                        Code: each.Text is null ? Text.Of($"{each.Number}") : _text.Decode(each.Text),
                        Label: _text.Decode(each.Label).Trim()
                    )
                )
                .Where(each => each.Label.Length > 0 && each.Code.Length > 0 && !missing.Contains(each.Code))
                .DistinctBy(each => each.Code),
        ];
        var labels = new ValueLabels([.. entries.Select(each => (each.Code, each.Label))]);
        return new(
            entries.Length == 0 ? null : labels,
            entries
                .Where(each => each.Stored.Text is null)
                .DistinctBy(each => each.Stored.Number)
                .ToDictionary(each => each.Stored.Number, each => labels.LabelOf(each.Code)!),
            entries
                .Where(each => each.Stored.Text is not null)
                .ToDictionary(each => each.Code, each => labels.LabelOf(each.Code)!)
        );
    }

    /// <summary>What stands for each value that has a label.</summary>
    private sealed record Shown(
        ValueLabels? Labels,
        Dictionary<double, string> OfNumbers,
        Dictionary<string, string> OfTexts
    );
}
