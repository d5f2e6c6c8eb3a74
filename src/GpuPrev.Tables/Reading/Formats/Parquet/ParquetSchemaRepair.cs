using Parquet;
using Parquet.Meta;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Parquet.Net refuses a whole file for one column that it cannot describe. So before it looks, such columns are taken
/// out of the footer's schema, or are given a type that it knows.
/// </summary>
internal sealed class ParquetSchemaRepair
{
    public ParquetSchemaRepair(ParquetReader reader)
    {
        List<SchemaElement> schema = reader.Metadata!.Schema;
        List<SchemaElement> flat = [];
        for (int place = 1; place < schema.Count; place = After(schema, place))
        {
            SchemaElement column = schema[place];
            if (column.Type is null || column.RepetitionType == FieldRepetitionType.REPEATED)
            {
                Nested.Add(column.Name);
                continue;
            }

            if (column.LogicalType?.FLOAT16 is not null)
            {
                column.LogicalType = null;
                HalfPrecision.Add(column.Name);
            }

            flat.Add(column);
        }

        schema.RemoveRange(1, schema.Count - 1);
        schema.AddRange(flat);
        schema[0].NumChildren = flat.Count;
    }

    /// <summary>The lists, maps and structures, which are gone.</summary>
    public List<string> Nested { get; } = [];

    /// <summary>The columns of 16-bit numbers, which now read as pairs of bytes.</summary>
    public HashSet<string> HalfPrecision { get; } = [];

    /// <summary>The place after an element and all its descendants. The schema is a tree, listed depth first.</summary>
    private static int After(List<SchemaElement> schema, int place)
    {
        for (long unread = 1; unread > 0; place++)
        {
            unread += Math.Max(schema[place].NumChildren ?? 0, 0) - 1;
        }

        return place;
    }
}
