namespace GpuPrev.Tables.Reading;

/// <summary>A row whose ages cover those of others with the same labels.</summary>
/// <param name="Line">Its line.</param>
/// <param name="IsTheirSum">Whether the narrowest of those rows add up to it.</param>
internal readonly record struct WideBand(long Line, bool IsTheirSum);

/// <summary>Finds totals that only their ages give away: 0-100, followed by 0-17, 18-49 and 50-100.</summary>
internal sealed class NestedAges
{
    /// <summary>With more bands than this under the same labels, something else tells the rows apart.</summary>
    private const int MostBands = 200;

    private static readonly HashSet<string> Ages = Vocabulary.Words(
        "age ages agegroup ageband alter altersgruppe edad idade eta leeftijd alder wiek"
    );
    private static readonly HashSet<string> Starts = Vocabulary.Words("lower low min from start von");
    private static readonly HashSet<string> Ends = Vocabulary.Words("upper high max to end bis");

    /// <summary>One column of bands, or two of their bounds.</summary>
    private readonly int[] _ageColumns;
    private readonly int[] _otherLabels;

    /// <summary>Labels that put no rows into groups, such as the name of each row's site.</summary>
    private readonly int[] _ownLabels;

    private NestedAges(int[] ageColumns, RowLabels labels)
    {
        _ownLabels =
        [
            .. labels
                .Columns.Where((_, place) => RowLabels.Has(labels.Sure & ~labels.Grouping, place))
                .Except(ageColumns),
        ];
        _ageColumns = ageColumns;
        _otherLabels =
        [
            .. labels.Columns.Where((_, place) => RowLabels.Has(labels.Grouping, place)).Except(ageColumns),
        ];
    }

    public static IEnumerable<Candidate> Find(SearchedRows rows)
    {
        const string Reason = "whose ages cover those of other rows";
        IEnumerable<WideBand> bands = In(rows.Table, rows.Labels, rows.Sums)?.WideAmong(rows.Kept()) ?? [];
        ILookup<bool, long> bySum = bands.ToLookup(band => band.IsTheirSum, band => band.Line);
        yield return Candidate.Of(Evidence.WideAgesButSumsDiffer, [.. bySum[false]], Reason) with
        {
            Observation =
                $"the ages of {Candidate.Name(bySum[false])} cover those of other rows, though the counts do not add up",
        };
        yield return Candidate.Of(Evidence.WideAgesAndSumsAgree, [.. bySum[true]], Reason);
    }

    /// <summary>Null if the table has no ages, or if rows of different ages are never put together.</summary>
    private static NestedAges? In(TableReader table, RowLabels labels, Summation sums)
    {
        int[] ages = [.. Enumerable.Range(0, table.Header.Length).Where(column => Says(column, Ages))];
        bool Says(int column, HashSet<string> words) => ColumnNames.Split(table.Header[column]).Exists(words.Contains);
        bool HoldsBands(int column) =>
            Enumerable
                .Range(0, table.Sample.Count)
                .Any(row => AgeBand.Parse(table.Sample[row, column].ToString()) is not null);

        int[] bounds =
        [
            .. ages.Where(column => Says(column, Starts)).Take(1),
            .. ages.Where(column => Says(column, Ends)).Take(1),
        ];
        int[] columns = bounds.Length == 2 ? bounds : [.. ages.Where(HoldsBands).Take(1)];
        return columns.Length == 0 || columns.Intersect(sums.Apart).Any() ? null : new(columns, labels);
    }

    private IEnumerable<WideBand> WideAmong(IEnumerable<SeenRow> rows)
    {
        Dictionary<string, List<Banded>> byLabels = [];
        foreach (SeenRow row in rows)
        {
            if (BandOf(row) is { } band)
            {
                string KeyIn(int[] columns) =>
                    string.Join('\0', columns.Select(column => Spelling.Key(row.Rows[row.Row, column])));
                string labels = KeyIn(_otherLabels);
                byLabels.TryAdd(labels, []);
                byLabels[labels].Add(new(row.Line, band, row.Sum.Counts, KeyIn(_ownLabels)));
            }
        }

        return byLabels.Values.Where(siblings => siblings.Count <= MostBands).SelectMany(WideAmongSiblings);
    }

    /// <summary>A band over only one other is more often another study's than a total.</summary>
    private static IEnumerable<WideBand> WideAmongSiblings(List<Banded> siblings)
    {
        List<Banded> narrowest = siblings.FindAll(row => !siblings.Exists(other => row.Band.Covers(other.Band)));
        foreach (Banded row in siblings)
        {
            List<Banded> parts = narrowest.FindAll(part => row.Band.Covers(part.Band));
            Counts sum = parts.Aggregate(default(Counts), (total, part) => total + part.Counts);

            // A row with a name of its own, and too few persons to hold the others, is another sample.
            bool isAnotherSample =
                parts.TrueForAll(part => part.Name != row.Name)
                && sum.Tested > row.Counts.Tested
                && !sum.IsWithin(0.03, row.Counts);
            if (parts.Count > 1 && row.Counts.Tested >= parts.Max(part => part.Counts.Tested) && !isAnotherSample)
            {
                yield return new(row.Line, IsTheirSum: sum == row.Counts);
            }
        }
    }

    private AgeBand? BandOf(in SeenRow row)
    {
        string first = Cells.Bare(row.Rows[row.Row, _ageColumns[0]]).ToString();
        if (_ageColumns is not [_, var last])
        {
            return AgeBand.Parse(first);
        }

        ReadOnlySpan<char> oldest = Cells.Bare(row.Rows[row.Row, last]);
        return AgeBand.Parse(Cells.IsMissing(oldest) ? $"{first}+" : $"{first}-{oldest}");
    }

    private readonly record struct Banded(long Line, AgeBand Band, Counts Counts, string Name);
}
