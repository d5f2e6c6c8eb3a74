namespace GpuPrev.Tables.Reading;

/// <summary>What a row's labels suggest.</summary>
/// <param name="Open">A bit for each label column that the row may sum over.</param>
/// <param name="Kind">The strongest suggestion.</param>
internal readonly record struct RowMarks(ulong Open, LabelKind Kind);

/// <summary>A label that a total might have, such as a country's name, and its column's place.</summary>
internal readonly record struct Hint(int Place, string Label);

/// <summary>
/// The columns that label a table's rows. A set of them is a mask, with a bit for each one's place here.
/// </summary>
internal sealed class RowLabels
{
    private const int MostColumns = 64;

    /// <summary>Ages may be 0.5 and 1.5, but "p_value_age" holds no labels.</summary>
    private const int MostFractionalLabels = 20;

    private static readonly HashSet<string> BreakdownHeadings = Vocabulary.Words(
        "variable characteristic characteristics breakdown stratifier stratification dimension grouptype merkmal"
    );

    /// <summary>For each column, how many of its cells are of each kind.</summary>
    private readonly long[,] _census;
    private readonly bool _namesBreakdowns;
    private readonly HashSet<Hint> _dismissed = [];

    private long _rows;

    public RowLabels(TableReader table, Summation sums)
    {
        ColumnValues values = table.SampleValues();
        int[] stated =
        [
            .. sums
                .Keys.Union(sums.Labels)
                .Union(table.Roles.Where(role => role.Key == Role.Result).Select(role => role.Value)),
        ];
        bool IsNamedLabel(int column) =>
            values[column].Kind is CellKind.Text or CellKind.None
            || (ColumnNames.IsLabel(table.Header[column]) && !IsMeasure(column));
        bool IsMeasure(int column) => values[column] is { Kind: CellKind.Share, DistinctCount: > MostFractionalLabels };
        bool IsCode(int column) => values[column].Kind == CellKind.Whole && values[column].Repeats;
        bool HasTotalWord(int column) => values[column].Texts.Any(cell => TotalWords.KindOf(cell) == LabelKind.Total);
        IEnumerable<int> free = Enumerable
            .Range(0, table.Header.Length)
            .Except([.. table.Roles.Values, .. sums.Figures]);
        IEnumerable<int> found = free.Where(column => IsNamedLabel(column) || IsCode(column) || HasTotalWord(column));
        Columns = [.. stated.Union(found).Take(MostColumns).Order()];

        Keys = MaskOf(sums.Keys.Contains);
        Outcomes = MaskOf(sums.Outcomes.Contains);
        Sure = MaskOf(column => stated.Contains(column) || IsNamedLabel(column) || HasTotalWord(column));
        Grouping = MaskOf(stated.Contains) | (Sure & MaskOf(column => values[column].Repeats));
        bool NamesBreakdowns(int column) =>
            values[column].Repeats
            && (
                BreakdownHeadings.Contains(ColumnNames.Key(table.Header[column]))
                || values[column].Texts.Distinct().Count(TotalWords.IsDimension) > 1
            );
        bool MixesBreakdowns(int column) =>
            values[column].Texts.Any(TotalWords.IsSex)
            && values[column].Texts.Any(cell => AgeBand.Parse(cell) is not null);
        _namesBreakdowns = Columns.Any(NamesBreakdowns);
        BreakdownColumn = Columns.FirstOrDefault(_namesBreakdowns ? NamesBreakdowns : MixesBreakdowns, -1);
        _census = new long[Columns.Length, (int)LabelKind.Total + 1];
    }

    public int[] Columns { get; }

    /// <inheritdoc cref="Summation.Outcomes"/>
    public ulong Outcomes { get; }

    /// <summary>Those that make the job's groups.</summary>
    public ulong Keys { get; }

    /// <summary>
    /// Those that are surely labels. A column of small whole numbers may be a code, or another count.
    /// </summary>
    public ulong Sure { get; }

    /// <summary>Those that surely put rows into groups, unlike a name or a code for each row.</summary>
    public ulong Grouping { get; }

    /// <summary>
    /// A column that says what each row's block is broken down by, as "Sex" and "Age"; or that shows it, as "Male" and
    /// "0-17" do; or -1.
    /// </summary>
    public int BreakdownColumn { get; }

    /// <summary>Whether there is any column whose labels could mark a total.</summary>
    public bool MayMarkTotals => (Sure & ~Outcomes) != 0 || BreakdownColumn >= 0;

    /// <summary>Whether any row that was observed has a label that a total might have.</summary>
    public bool SuggestsTotals { get; private set; }

    public static bool Has(ulong mask, int place) => (mask & (1UL << place)) != 0;

    public static bool IsSubset(ulong part, ulong whole) => (part & ~whole) == 0;

    /// <summary>Every row must be observed before any is marked.</summary>
    public void Observe(RowChunk rows, int row)
    {
        _rows++;
        for (int place = 0; place < Columns.Length; place++)
        {
            _census[place, (int)KindOf(rows, row, place)]++;
        }
    }

    public void EndObserving() =>
        SuggestsTotals = Enumerable
            .Range(0, Columns.Length)
            .Any(place => Enum.GetValues<LabelKind>().Any(kind => _census[place, (int)kind] > 0 && Tells(place, kind)));

    public RowMarks MarksOf(RowChunk rows, int row)
    {
        ulong open = 0;
        LabelKind strongest = LabelKind.Ordinary;
        for (int place = 0; place < Columns.Length; place++)
        {
            LabelKind kind = KindOf(rows, row, place);
            if (Tells(place, kind))
            {
                open |= 1UL << place;
                strongest = kind > strongest ? kind : strongest;
            }
        }

        return new(open, strongest);
    }

    public Hint[] HintsOf(RowChunk rows, int row) =>
        [
            .. Enumerable
                .Range(0, Columns.Length)
                .Where(place => KindOf(rows, row, place) == LabelKind.Hint)
                .Select(place => HintAt(rows, row, place)),
        ];

    /// <summary>From now on, these are labels like any other.</summary>
    public void Dismiss(IEnumerable<Hint> hints) => _dismissed.UnionWith(hints);

    public AgeBand? AgeBandOf(RowChunk rows, int row) =>
        Columns.Select(column => AgeBand.Parse(rows[row, column].ToString())).FirstOrDefault(band => band is not null);

    public string BreakdownOf(RowChunk rows, int row)
    {
        if (BreakdownColumn < 0)
        {
            return "";
        }

        string label = rows[row, BreakdownColumn].ToString();
        return label switch
        {
            _ when _namesBreakdowns => Spelling.Key(label),
            _ when TotalWords.IsSex(label) => "sex",
            _ when AgeBand.Parse(label) is not null => "age",
            _ => TotalWords.KindOf(label) == LabelKind.Ordinary ? "other" : "",
        };
    }

    /// <summary>The labels by which a person would know a row.</summary>
    public string NameOf(RowChunk rows, int row) =>
        string.Join(
                ' ',
                Columns
                    .Where((_, place) => Has(Sure, place))
                    .Take(4)
                    .Select(column => rows[row, column].Trim().ToString())
            )
            .Trim();

    /// <summary>A row's labels in some of the columns, in any spelling.</summary>
    public string KeyOf(RowChunk rows, int row, ulong mask) =>
        string.Join(
            '\0',
            Columns.Where((_, place) => Has(mask, place)).Select(column => Spelling.Key(rows[row, column]))
        );

    /// <summary>
    /// A label that repeats its left neighbour, as North and North, leaves its own column open as a blank does.
    /// Yes and yes do not.
    /// </summary>
    private LabelKind KindOf(RowChunk rows, int row, int place)
    {
        if (!Has(Sure & ~Outcomes, place))
        {
            return LabelKind.Ordinary;
        }

        ReadOnlySpan<char> label = rows[row, Columns[place]];
        LabelKind kind = TotalWords.KindOf(label);
        if (kind == LabelKind.Hint && _dismissed.Count > 0 && _dismissed.Contains(HintAt(rows, row, place)))
        {
            return LabelKind.Ordinary;
        }

        bool repeatsLeft =
            place > 0
            && label.Length > 2
            && char.IsLetter(label[0])
            && label.SequenceEqual(rows[row, Columns[place - 1]])
            && !ResultWords.IsAnswer(label);
        return kind == LabelKind.Ordinary && repeatsLeft ? LabelKind.Blank : kind;
    }

    /// <summary>
    /// "All" tells nothing in a column that says so on every row, nor a blank in a column of rare remarks.
    /// </summary>
    private bool Tells(int place, LabelKind kind)
    {
        long alike = _census[place, (int)kind];
        return kind switch
        {
            LabelKind.Total => alike + _census[place, (int)LabelKind.Blank] < _rows,
            LabelKind.Hint => _census[place, (int)LabelKind.Ordinary] > 0,
            LabelKind.Blank => 5 * alike <= 4 * _rows,
            _ => false,
        };
    }

    private Hint HintAt(RowChunk rows, int row, int place) => new(place, Spelling.Key(rows[row, Columns[place]]));

    private ulong MaskOf(Func<int, bool> includes) =>
        Columns.Index().Where(each => includes(each.Item)).Aggregate(0UL, (mask, each) => mask | (1UL << each.Index));
}
