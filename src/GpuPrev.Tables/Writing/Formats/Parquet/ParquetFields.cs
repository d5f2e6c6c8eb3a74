using Parquet.Schema;

namespace GpuPrev.Tables.Writing;

/// <summary>Chooses a column's type in a Parquet file, before its later cells are seen. Text is the one that loses nothing.</summary>
internal static class ParquetFields
{
    private static readonly Type[] Plain =
    [
        typeof(bool),
        typeof(sbyte),
        typeof(byte),
        typeof(short),
        typeof(ushort),
        typeof(int),
        typeof(uint),
        typeof(long),
        typeof(ulong),
        typeof(float),
        typeof(double),
        typeof(Guid),
    ];

    public static DataField Of(Column column, int position)
    {
        string name = column.Name.Length > 0 ? column.Name : $"column_{position + 1}";
        return column.KeptType switch
        {
            _ when column.IsComputed => new(name, typeof(double), isNullable: true),
            { Field: DateTimeDataField time } => new DateTimeDataField(
                name,
                time.DateTimeFormat,
                time.IsAdjustedToUTC,
                time.Unit,
                isNullable: true
            ),
            { Field: DecimalDataField figure } => new DecimalDataField(
                name,
                figure.Precision,
                figure.Scale,
                isNullable: true
            ),
            { Values: var type } when Plain.Contains(type) => new(name, type, isNullable: true),
            _ => new(name, typeof(string)),
        };
    }
}
