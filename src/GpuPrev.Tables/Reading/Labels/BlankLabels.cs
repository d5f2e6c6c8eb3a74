namespace GpuPrev.Tables.Reading;

/// <summary>
/// Tells labels that are written only on a block's first row from labels that are now and then unknown.
/// </summary>
internal sealed class BlankLabels
{
    private long _rows;
    private int _labelAbove = -1;
    private bool _startsBlank;
    private bool _repeatsAtOnce;
    private bool _repeatsLater;

    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    /// <summary>An inner column's labels come again in each outer block, but then most rows are blank.</summary>
    public bool SeemToRepeatLabelAbove => !_startsBlank && !_repeatsAtOnce && (!_repeatsLater || 3 * Count >= _rows);

    public void See(int label, bool isBlank, bool isNew, long line)
    {
        if (isBlank)
        {
            _startsBlank |= _rows == 0;
            FirstLine = Count == 0 ? line : FirstLine;
            Count++;
        }
        else
        {
            _repeatsAtOnce |= label == _labelAbove;
            _repeatsLater |= !isNew;
        }

        _labelAbove = label;
        _rows++;
    }
}
