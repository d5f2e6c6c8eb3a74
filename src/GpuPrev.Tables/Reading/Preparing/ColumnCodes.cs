namespace GpuPrev.Tables.Reading;

/// <summary>Blanks the cells that hold one column's own code for no data, as age=999 names it.</summary>
internal sealed class ColumnCodes(TableReader table, (int Column, MissingCodes Codes, ValueLabels? Labels)[] columns)
    : RowFilter(table)
{
    public static TableReader Blanked(TableReader table)
    {
        (int, MissingCodes, ValueLabels?)[] columns =
        [
            .. from text in table.Input.Missing
            let stated = MissingCodes.OfOneColumn(text)
            where stated is not null
            group stated.Value.Code by table.Headings.Need(Setting("missing", text), stated.Value.Column) into codes
            select (codes.Key, new MissingCodes([.. codes]), table.Headings.FactsOf(codes.Key).Labels),
        ];
        return columns.Length == 0 ? table : table.Through(new ColumnCodes(table, columns));
    }

    public override bool Read(RowChunk chunk)
    {
        if (!Inner.Read(chunk))
        {
            return false;
        }

        foreach ((int column, MissingCodes codes, ValueLabels? labels) in columns)
        {
            ReadOnlySpan<char> cell = chunk[chunk.Count - 1, column];
            if (codes.Contains(cell) || (labels?.CodeOf(cell) is { } code && codes.Contains(code)))
            {
                chunk.ReplaceInLastRow(column, "");
            }
        }

        return true;
    }
}
