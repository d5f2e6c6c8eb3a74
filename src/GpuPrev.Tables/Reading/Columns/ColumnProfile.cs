namespace GpuPrev.Tables.Reading;

internal enum CellKind
{
    /// <summary>Blank, or a code for no data.</summary>
    None,
    Whole,

    /// <summary>A percentage, or a number that is not whole.</summary>
    Share,

    /// <summary>As 7/140.</summary>
    Fraction,

    /// <summary>As 7 (5.0).</summary>
    CountWithShare,
    Text,
}

/// <summary>What the first cells of one column are like.</summary>
internal sealed class ColumnProfile
{
    private static readonly NumberStyle[] Styles = [NumberStyle.Stated('.'), NumberStyle.Stated(',')];

    private readonly TableInput _input;
    private readonly List<string> _filled = [];
    private readonly int[] _kinds = new int[(int)CellKind.Text + 1];

    public ColumnProfile(string[] cells, TableInput input)
    {
        _input = input;
        Texts = cells;
        Counts = new double[cells.Length];
        var codes = new MissingCodes(input.Missing);
        for (int row = 0; row < cells.Length; row++)
        {
            Counts[row] = double.NaN;
            CellKind kind = codes.Contains(cells[row]) ? CellKind.None : KindOf(cells[row], out Counts[row]);
            _kinds[(int)kind]++;
            if (kind != CellKind.None)
            {
                _filled.Add(cells[row]);
            }
        }
    }

    public string[] Texts { get; }

    /// <summary>Each row's whole number, or NaN.</summary>
    public double[] Counts { get; }

    /// <summary>
    /// The commonest kind. A zero is often written without its share, and a share is often whole, so those kinds need
    /// only a third of the cells.
    /// </summary>
    public CellKind Kind =>
        _filled.Count == 0 ? CellKind.None
        : 2 * CountOf(CellKind.Text) > _filled.Count ? CellKind.Text
        : Array.Find([CellKind.Fraction, CellKind.CountWithShare, CellKind.Share, CellKind.Whole], IsCommon);

    public bool HoldsFigures => Kind is not (CellKind.None or CellKind.Text);

    public bool HoldsCounts => Kind is CellKind.Whole or CellKind.CountWithShare;

    /// <summary>Whether most cells could be persons' results, if only as 1 and 0, or yes and no.</summary>
    public bool MayHoldResults =>
        Kind == CellKind.Whole
            ? _filled.All(IsResult)
            : _filled.Count > 0 && 2 * _filled.Count(IsResult) >= _filled.Count;

    /// <summary>Whether most cells say positive or negative in so many words.</summary>
    public bool StatesResults => Kind == CellKind.Text && 2 * _filled.Count(Words.IsExplicit) > _filled.Count;

    /// <summary>Whether it rises on every row, as row numbers do even after some rows were removed.</summary>
    public bool Rises => Counts.Length > 1 && Counts.Zip(Counts.Skip(1)).All(pair => pair.First < pair.Second);

    public bool NumbersRows => Rises && Counts[0] <= 1 && Counts[^1] - Counts[0] == Counts.Length - 1;

    public bool Repeats => DistinctCount < _filled.Count;

    public int DistinctCount => _filled.Distinct(StringComparer.OrdinalIgnoreCase).Count();

    /// <summary>Its first few different cells, for a message.</summary>
    public string FirstValues => string.Join(", ", _filled.Distinct().Take(3).Select(Wording.Shortened));

    private ResultWords Words => field ??= new(_input);

    /// <param name="cell">The text, bare.</param>
    /// <param name="count">Its whole number, or NaN.</param>
    public static CellKind KindOf(string cell, out double count)
    {
        count = double.NaN;
        if (cell.Length is > 0 and < 16 && !cell.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            count = long.Parse(cell, null);
            return CellKind.Whole;
        }

        if (Cells.IsMissing(cell))
        {
            return CellKind.None;
        }

        if (CountShapes.TryFraction(cell, out _, out _))
        {
            return CellKind.Fraction;
        }

        bool hasShare = CountShapes.TryCountWithShare(cell, out ReadOnlySpan<char> leading);
        string number = hasShare ? leading.ToString() : Cells.WithoutFootnoteMark(cell).TrimEnd('%').ToString();
        double[] readings = [.. Styles.Select(style => style.Parse(number)).OfType<double>()];
        count = cell.EndsWith('%') ? double.NaN : Math.Round(readings.FirstOrDefault(Cells.IsWhole, double.NaN));
        return (readings.Length, double.IsNaN(count)) switch
        {
            (0, _) => CellKind.Text,
            (_, true) => CellKind.Share,
            _ => hasShare ? CellKind.CountWithShare : CellKind.Whole,
        };
    }

    /// <summary>Whether it exceeds another column on most rows, and so cannot count a part of it.</summary>
    public bool Exceeds(ColumnProfile other) =>
        Counts.Zip(other.Counts).Count(pair => pair.First > pair.Second)
        > Counts.Zip(other.Counts).Count(pair => pair.First <= pair.Second);

    private bool IsResult(string cell) => Words.IsKnown(cell);

    private int CountOf(CellKind kind) => _kinds[(int)kind];

    private bool IsCommon(CellKind kind) => kind == CellKind.Whole || 3 * CountOf(kind) >= _filled.Count;
}
