namespace GpuPrev.Tables.Reading;

/// <summary>The rows below a header, without blank rows, comments, repeats of the header and footnotes.</summary>
internal sealed class BodyRows(RowSource inner, RowClassifier classifier, TableContext context) : RowFilter(inner)
{
    private const int MostFootnotes = 200;

    /// <summary>Possible footnotes that proved not to be, and the row that proved it.</summary>
    private readonly RowChunk _ahead = new();

    /// <summary>Rows that are footnotes if no data follows them.</summary>
    private readonly RowChunk _doubtful = new();
    private int _nextAhead;
    private bool _followsBlank;

    /// <summary>The first of the latest rows, if they hold nothing but a first cell.</summary>
    private long? _titleLine;
    private long? _secondTitleLine;

    public override long? SecondTitleLine => _secondTitleLine;

    /// <summary>Says which of the first <paramref name="count"/> rows held something, and adds them to the plan.</summary>
    public static void Skip(string where, RowChunk rows, int count, TableContext context)
    {
        int[] filled = [.. Enumerable.Range(0, count).Where(row => !rows.IsBlank(row))];
        if (filled.Length == 0)
        {
            return;
        }

        string lines =
            filled.Length == 1
                ? $"line {rows.Line(filled[0])}"
                : $"lines {rows.Line(filled[0])} to {rows.Line(filled[^1])}";
        IEnumerable<string> examples = filled.Take(3).Select(row => string.Join(' ', rows.Cells(row)).Trim());
        context.Terminal.Tell(
            NoticeCode.LinesSkipped,
            $"skipped {lines}, {where}: {Wording.Quoted(examples)}",
            ("lines", filled.Length)
        );
        context.Plan = context.Plan! with
        {
            SkippedLines = [.. context.Plan.SkippedLines.Union(filled.Select(rows.Line))],
        };
    }

    public override bool Read(RowChunk chunk)
    {
        int row = chunk.Count;
        while (_nextAhead == _ahead.Count)
        {
            if (!Inner.Read(chunk))
            {
                Skip("after the table", _doubtful, _doubtful.Count, context);
                return false;
            }

            if (_doubtful.Count == 0 && classifier.IsPlainData(chunk, row))
            {
                _titleLine = null;
                _followsBlank = false;
                return true;
            }

            SetAside(chunk, row, classifier.Classify(chunk, row, standsApart: _followsBlank || _doubtful.Count > 0));
        }

        chunk.CopyRow(_ahead, _nextAhead++);
        return true;
    }

    /// <summary>
    /// Takes the chunk's last row back. A possible footnote waits until it is known whether any data follows it.
    /// </summary>
    private void SetAside(RowChunk chunk, int row, RowKind kind)
    {
        switch (kind)
        {
            case RowKind.Blank:
                _followsBlank = true;
                break;
            case RowKind.Comment:
                context.Terminal.Tell(NoticeCode.LinesSkipped, "skipped comment lines that begin with #");
                break;
            case RowKind.RepeatedHeader:
                _secondTitleLine ??= _titleLine;
                context.Terminal.Tell(NoticeCode.LinesSkipped, "skipped lines that repeat the header");
                break;
            case RowKind.PossibleFootnote when _doubtful.Count < MostFootnotes:
                _doubtful.CopyRow(chunk, row);
                break;
            default:
                _nextAhead = 0;
                _ahead.Truncate(0);
                _ahead.CopyRows(_doubtful);
                _ahead.CopyRow(chunk, row);
                _doubtful.Truncate(0);
                _followsBlank = false;
                break;
        }

        if (kind is RowKind.Data or RowKind.PossibleFootnote)
        {
            bool continuesTable = chunk[row, 0].Contains("continued", StringComparison.OrdinalIgnoreCase);
            _titleLine = chunk.IsBlank(row, fromColumn: 1) && !continuesTable ? _titleLine ?? chunk.Line(row) : null;
        }

        chunk.Truncate(row);
    }
}
