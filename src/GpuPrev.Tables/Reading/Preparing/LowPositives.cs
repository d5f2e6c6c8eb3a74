namespace GpuPrev.Tables.Reading;

/// <summary>
/// Reviews a cut-off whose positives are the low readings. In a PCR's cycle counts, no signal is a negative, and is often
/// written as a blank or as 0. In other readings, the word "negative" means a low one, which meets such a cut-off.
/// </summary>
internal sealed class LowPositives(TableReader table, Clause clause, int column)
{
    /// <summary>No run has more cycles.</summary>
    private const double MostCycles = 50;

    /// <summary>No cut-off for cycles is lower.</summary>
    private const double FewestCycles = 25;

    private static readonly HashSet<string> CycleWords = Vocabulary.Words("ct cq cp cycle cycles ctvalue");

    private readonly OrderedDictionary<string, long> _words = [];
    private long _readings;
    private long _zeros;
    private double _most;

    public void SeeReading(Extent value)
    {
        _readings++;
        _zeros += value == Extent.Point(0) ? 1 : 0;
        _most = Math.Max(_most, value.Low);
    }

    /// <summary>For a cell that is no figure, and whose meaning the user has not stated.</summary>
    public void SeeWord(ReadOnlySpan<char> cell)
    {
        string word = Cells.Bare(cell).ToString();
        _words[word] = _words.GetValueOrDefault(word) + 1;
    }

    public IEnumerable<Notice> Doubts(double bound)
    {
        bool countsCycles =
            ColumnNames.Split(table.Header[column]).Exists(CycleWords.Contains)
            || (bound >= FewestCycles && Math.Max(bound, _most) <= MostCycles);
        return table.IsUndoubted(column) ? []
            : countsCycles ? OfCycles()
            : OfWords();
    }

    private static Alternative Stating(string condition, IEnumerable<string> texts, Meaning meaning) =>
        new(condition, [.. texts.Select(text => Setting("result", $"{text}={Text.Name(meaning)}"))]);

    private IEnumerable<Notice> OfCycles()
    {
        if (_zeros > 0)
        {
            yield return Doubt(
                $"{clause.Setting} takes {Wording.Counted(_zeros, "reading")} of 0 for positive",
                Stating("0 means no signal", ["0"], Meaning.Negative),
                Stating("it is no result", ["0"], Meaning.Ignore)
            );
        }

        string[] absent = [.. _words.Keys.Where(word => Cells.IsMissing(word))];
        long rows = absent.Sum(word => _words[word]);
        bool showsNegatives =
            _words.Keys.Any(ResultWords.IsPlainWord) || table.Input.Results.Any(meaning => meaning.StartsWith('='));
        if (rows >= Notice.MaterialShare * (rows + _readings) && !showsNegatives)
        {
            yield return Doubt(
                $"left out {Wording.Counted(rows, "row")} with no reading",
                Stating("they gave no signal", absent, Meaning.Negative),
                Stating("they were not tested", absent, Meaning.Ignore)
            );
        }
    }

    private IEnumerable<Notice> OfWords() =>
        _words
            .Keys.Where(ResultWords.IsPlainWord)
            .Select(word =>
                Doubt(
                    $"{clause.Setting} makes the low readings positive, but '{word}' is read as it stands",
                    Stating("it meets the cut-off", [word], Meaning.Positive),
                    Stating("not", [word], Meaning.Negative)
                )
            );

    private Notice Doubt(Message reading, Alternative first, Alternative second) =>
        Notice.Doubt(NoticeCode.BlanksMayBeNegative, $"{reading}; {first}; {second}", ("column", table.Header[column]));
}
