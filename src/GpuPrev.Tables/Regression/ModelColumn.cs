using GpuPrev.Regression;

namespace GpuPrev.Tables;

/// <summary>A column that a regression's model or rows name, and the values that its labels stand for.</summary>
internal sealed class ModelColumn
{
    private readonly MissingCodes _missing;
    private readonly NumberStyle _style;
    private readonly bool _mayHoldNumbers;

    /// <summary>Set if a walk is over this column.</summary>
    private readonly DateStyle? _dates;

    /// <param name="table">The sample.</param>
    /// <param name="name">The column, as the user wrote it.</param>
    /// <param name="terms">The model's terms for it; none if it only groups the rows.</param>
    public ModelColumn(TableReader table, string name, FormulaTerm[] terms)
    {
        Name = name;
        IsInModel = terms.Length > 0;
        Labels = new(table, table.Column(IsInModel ? "model" : "by", name));
        if (table.Roles.FirstOrDefault(role => role.Value == Labels.Column).Key is { } role)
        {
            throw new UsageException(
                $"column '{Labels.Heading}' gives the role '{role}', so it cannot be in the model too"
            );
        }

        _missing = new(table.Input.Missing);
        _mayHoldNumbers = Array.Exists(terms, term => term.TakesNumbersIn(name));
        _dates = Array.Exists(terms, term => term.Time == name) ? new(table, Labels.Column) : null;
        _style = NumberStyle.OfMeasures(table, Labels.Column);
    }

    public string Name { get; }

    public bool IsInModel { get; }

    public LabelColumn Labels { get; }

    public bool IsBlank(RowChunk rows, int row) => IsInModel && rows[row, Labels.Column].Trim() is "" or "NA" or ".";

    public bool HasMissingCode(RowChunk rows, int row) => IsInModel && _missing.Contains(rows[row, Labels.Column]);

    /// <summary>
    /// A label of the sample or of a census as the model takes it: in the sample's spelling, as a plain number, or as a day.
    /// </summary>
    public string ValueOf(string label)
    {
        try
        {
            if (_mayHoldNumbers && _style.Parse(Cells.Bare(label)) is { } number)
            {
                return Text.Of($"{number}");
            }
        }
        catch (FormatException error)
        {
            throw new UsageException($"column '{Labels.Heading}': {Message.Of(error)}", error);
        }

        if (
            _dates is not null
            && Timeline.DateIn(label) is null
            && _dates.Parse(label, () => $"column '{Labels.Heading}'") is { } day
        )
        {
            return Cells.Format(day);
        }

        string spelled = Labels.Find(label) is >= 0 and var known ? Labels.Labels[known] : label;
        return _dates is not null && Labels.Facts.Labels?.CodeOf(spelled) is { } code ? code : spelled;
    }
}
