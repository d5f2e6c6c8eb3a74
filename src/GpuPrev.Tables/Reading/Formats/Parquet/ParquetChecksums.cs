using System.IO.Hashing;
using System.Reflection;
using Parquet.Meta;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Checks pages against their CRC-32, where the writer gave them one. Parquet.Net decodes a page's header but ignores
/// its checksum, and does not make that decoder public; a test fails if a new version moves it.
/// </summary>
internal static class ParquetChecksums
{
    private static readonly MethodInfo ReadHeader = typeof(PageHeader).GetMethod(
        "Read",
        BindingFlags.NonPublic | BindingFlags.Static
    )!;

    /// <exception cref="UsageException">A page of the column is damaged.</exception>
    public static void Verify(Stream file, ColumnMetaData column)
    {
        long start = column.DictionaryPageOffset is > 0 and long dictionary
            ? Math.Min(dictionary, column.DataPageOffset)
            : column.DataPageOffset;
        file.Position = start;
        object protocol = Activator.CreateInstance(ReadHeader.GetParameters()[0].ParameterType, file)!;
        while (file.Position < start + column.TotalCompressedSize)
        {
            var header = (PageHeader)ReadHeader.Invoke(null, [protocol])!;

            // A writer gives a checksum to every page or to none.
            if (header.Crc is not { } expected)
            {
                return;
            }

            byte[] page = new byte[Math.Clamp(header.CompressedPageSize, 0, file.Length - file.Position)];
            file.ReadExactly(page);
            if (Crc32.HashToUInt32(page) != (uint)expected)
            {
                throw new UsageException(
                    $"the Parquet file is damaged: a page of column '{column.PathInSchema[0]}' fails its checksum; "
                        + "fetch or write the file again"
                );
            }
        }
    }
}
