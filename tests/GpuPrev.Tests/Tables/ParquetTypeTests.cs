using Parquet;
using Parquet.Schema;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

public sealed class ParquetTypeTests : IDisposable
{
    private const string Estimate = "estimate --se 0.9 --sp 0.99";

    private static readonly DateTime?[] Days = [new(2024, 2, 29), null, new(1969, 12, 31)];
    private static readonly DateTime?[] Times =
    [
        new DateTime(2024, 3, 1, 8, 30, 1).AddMicroseconds(7),
        new(2024, 3, 2),
        null,
    ];
    private static readonly long?[] Identifiers = [9_007_199_254_740_993, null, -1];
    private static readonly double?[] Doses = [0.1 + 0.2, 1e-300, null];
    private static readonly decimal?[] Prices = [12.5m, null, -0.01m];
    private static readonly bool?[] Flags = [true, false, null];
    private static readonly short?[] Ages = [3, 40, 40];

    private readonly Scratch _scratch = new();

    private string Input => _scratch["in.parquet"];

    private string Output => _scratch["out.parquet"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_inputs_columns_keep_their_types_and_values_on_request()
    {
        await WriteInput();
        Run($"{Estimate} --keep-types", Input, "-o", Output).Expect();

        Assert.Equal(Days, await Column<DateTime>("day"));
        Assert.Equal(Times, await Column<DateTime>("taken"));
        Assert.Equal(Identifiers, await Column<long>("id"));
        Assert.Equal(Doses, await Column<double>("dose"));
        Assert.Equal(Prices, await Column<decimal>("price"));
        Assert.Equal(Flags, await Column<bool>("input_note"));
        Assert.Equal(Ages, await Column<short>("age"));
        Assert.Equal([7, 11, null], await Column<int>("positive"));
        Assert.Equal([0.05, 0.11, null], await Column<double>("apparent"));
        Assert.Equal(DateTimeFormat.Date, ((DateTimeDataField)await Field("day")).DateTimeFormat);
        Assert.Equal(["007", "NA", ""], Run(Estimate, Output).Rows.Select(row => row["code"]));
    }

    [Fact]
    public async Task They_are_text_otherwise()
    {
        await WriteInput();
        Run(Estimate, Input, "-o", Output).Expect();

        Assert.Equal((await Field("method")).ClrType, (await Field("positive")).ClrType);
        Assert.Equal(["2024-02-29", "", "1969-12-31"], Run(Estimate, Output).Rows.Select(row => row["day"]));
    }

    [Fact]
    public async Task Groups_keep_their_type_and_bands_become_text()
    {
        await WriteInput();
        Run($"{Estimate} --keep-types --by age --subtotals keep", Input, "-o", Output).Expect();
        Assert.Equal([3, 40], await Column<short>("age"));
        Assert.Equal(140, (await Column<long>("tested"))[0]);

        Run($"{Estimate} --keep-types --band age=0,15", Input, "-o", Output).Expect();
        Assert.Equal(["0-14", "15+", "15+"], Run(Estimate, Output).Rows.Select(row => row["age"]));
    }

    [Fact]
    public async Task Types_are_kept_only_from_Parquet_to_Parquet()
    {
        await WriteInput();
        Run($"{Estimate} --keep-types", Input).Stops("needs a Parquet input");
        Pipe("positive,tested\n1,10\n", $"{Estimate} --keep-types - -o", Output).Stops("needs a Parquet input");
        Run($"{Estimate} --keep-types --shard 1/2", Input, "-o", Output).Stops("cannot be split over shards");
    }

    [Fact]
    public void Rows_keep_their_order_over_many_row_groups()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 100_000)
            .Select(row => $"r{row},{(row % 7 == 0 ? "" : row % 90)},100\n");
        string table = _scratch.Write("long.csv", "name,positive,tested\n" + string.Concat(rows));
        const string Quick = "estimate --se 1 --sp 1 --method wilson";
        Run(Quick, table, "-o", Output).Expect();

        Assert.Equal(
            Run(Quick, table).Rows.Select(row => (row["name"], row["status"], row["apparent"])),
            Run(Quick, Output).Rows.Select(row => (row["name"], row["input_status"], row["input_apparent"]))
        );
    }

    private async Task WriteInput()
    {
        DataField[] fields =
        [
            new DateTimeDataField("day", DateTimeFormat.Date, isNullable: true),
            new DateTimeDataField("taken", DateTimeFormat.Timestamp, unit: DateTimeTimeUnit.Micros, isNullable: true),
            new DataField<long?>("id"),
            new DataField<double?>("dose"),
            new DecimalDataField("price", precision: 9, scale: 2, isNullable: true),
            new DataField<bool?>("note"),
            new DataField<short?>("age"),
            new DataField<string>("code"),
            new DataField<int?>("positive"),
            new DataField<int>("tested"),
        ];
        await using FileStream file = File.Create(Input);
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        Task Write<TValue>(int field, TValue?[] values)
            where TValue : struct => group.WriteAsync<TValue>(fields[field], values.AsMemory());

        await Write(0, Days);
        await Write(1, Times);
        await Write(2, Identifiers);
        await Write(3, Doses);
        await Write(4, Prices);
        await Write(5, Flags);
        await Write(6, Ages);
        await group.WriteAsync(fields[7], (string[])["007", "NA", null]);
        await Write<int>(8, [7, 11, null]);
        await group.WriteAsync<int>(fields[9], ((int[])[140, 100, 50]).AsMemory());
    }

    private async Task<DataField> Field(string name)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(Output);
        return reader.Schema.FindDataField(name);
    }

    private async Task<TValue?[]> Column<TValue>(string name)
        where TValue : struct
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(Output);
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        var values = new TValue?[group.RowCount];
        await group.ReadAsync<TValue>(reader.Schema.FindDataField(name), values.AsMemory());
        return values;
    }
}
