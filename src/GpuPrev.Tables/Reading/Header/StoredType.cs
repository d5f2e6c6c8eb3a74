namespace GpuPrev.Tables.Reading;

/// <summary>The type that a column had in a Parquet file. Its cells' text holds all of a value.</summary>
/// <param name="Values">The type of those values.</param>
/// <param name="Field">The file's description of the column, which has a date's unit or a decimal's scale.</param>
internal sealed record StoredType(Type Values, object? Field = null);
