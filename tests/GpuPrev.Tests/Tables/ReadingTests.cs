using System.IO.Compression;
using System.Text;
using GpuPrev.Tables.Reading;
using SpreadCheetah;
using SpreadCheetah.Styling;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

public class ReadingTests
{
    private const string Clean = "id,name,positive,tested,se\n01001,Köln,4,130,0.95\n01002,Évora,1250,12000,0.8\n";

    [Theory]
    [InlineData("id;name;positive;tested;se\r\n01001;Köln;4;130;0,95\r\n01002;Évora;1.250;12.000;0,8\r\n")]
    [InlineData("sep=;\rid;name;positive;tested;se\r01001;Köln;4;130,0;95 %\r01002;Évora;1 250;12'000;80")]
    [InlineData("id\tname\tpositive\ttested\tse\n01001\tKöln\t4.0\t130.0\t95\n01002\tÉvora\t1,250\t1.2e4\t80%\n")]
    [InlineData(
        "Results, by \"region\n,,,,\n\nid,name,positive,tested,se,,\n01001,Köln,4,130,0.95,,\n,,,,\n"
            + "01002,Évora,\"1,250\",\"12,000\",.8,,\n\nSource: the ministry, 2024\n* provisional,,,,\n"
    )]
    [InlineData(
        "# exported\n\"id\", \"name\", \"No. Positive\", \"Number\nTested\", \"Sensitivity (%)\"\n"
            + "01001,Köln, 4, 130, 95\n01002,Évora, 1250, 12000, 80\n"
    )]
    [InlineData(
        "id,name,% positive,Anzahl positiv,Anzahl Tests,Sensitivität\n01001,Köln,3.1,4,130,0.95\n"
            + "01002,Évora,10.4,1250,12000,0.8\n"
    )]
    [InlineData("id,name,positifs,négatifs,sensibilité\n01001,Köln,4,126,0.95\n01002,Évora,1250,10750,0.8\n")]
    [InlineData("id|name|x|n|SE\n01001|Köln|4|130|0.95\n01002|Évora|1250|12000|0.8\n")]
    [InlineData(
        "id,name,casosPositivos,TOTAL_MUESTRAS,sensibilidad\n01001,Köln,4,130,0.95\n01002,Évora,1250,12000,0.8\n"
    )]
    public void An_ordinary_file_gives_the_same_result_as_a_clean_one(string text) =>
        AssertClean(Encoding.UTF8.GetBytes(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void So_does_each_encoding_gzipped_or_not(string name, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];
        AssertClean(bytes);
        AssertClean(Gzip(bytes));
    }

    [Theory]
    [InlineData("positive,tested\n4,130\n12,1.300\n", "line 3, column 'tested'", "--decimal comma")]
    [InlineData("positive;tested\n4;130\n12;1,300\n", "line 3, column 'tested'", "--decimal point")]
    [InlineData("positive,n,total\n4,130,900\n", "line 1", "--column tested=NAME")]
    [InlineData("positive,tested\n4%,130\n", "column 'positive'", "percentages")]
    [InlineData("positive,tested\n4.1,130\n2.7,140\n", "column 'positive'", "percentages")]
    [InlineData("name,positive,tested\n\"a,4,130\nb,5,140\n\"c\",6,150\n", "line 2, column 1", "not closed")]
    [InlineData("name,positive,tested\na,4,130\n\"b,5,140\n", "line 3, column 1", "never closed")]
    [InlineData("", "empty", "header")]
    public void An_ambiguous_file_is_refused_with_the_place_and_the_remedy(string text, string place, string remedy)
    {
        var outcome = Pipe(text, "estimate - --se 0.9 --sp 0.99").Expect(2);
        Assert.Contains(place, outcome.Error);
        Assert.Contains(remedy, outcome.Error);
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public void The_flag_settles_it() =>
        Assert.Equal(
            12.0 / 1300,
            Pipe("positive,tested\n12,1.300\n", "estimate - --se 0.9 --sp 0.999 --decimal comma")
                .Expect()
                .Rows[0]
                .Number("apparent"),
            1e-14
        );

    [Fact]
    public void A_stray_quote_or_a_last_region_without_counts_loses_no_row() =>
        Assert.Equal(
            [("5\" pipe", "ok"), ("b", "ok"), ("c", "no-data"), ("d", "no-data")],
            Pipe("name,positive,tested\n5\" pipe,4,130\nb,5,140\nc,NA,NA\nd,,\n", "estimate - --se 0.9 --sp 0.99")
                .Expect()
                .Rows.Select(row => (row["name"], row["status"]))
        );

    [Theory]
    [InlineData("10-Sep")]
    [InlineData("Dec-45")]
    [InlineData("2024-09-10")]
    [InlineData("9/10/2024")]
    [InlineData("09. Okt")]
    [InlineData("45545")]
    public void A_validation_count_that_became_a_date_is_named(string cell) =>
        Assert.Contains(
            "date",
            Pipe($"positive,tested,se\n4,130,{cell}\n", "estimate - --sp 0.99").Expect(3).Rows[0]["note"]
        );

    [Fact]
    public async Task A_workbooks_table_is_found_among_its_sheets_with_its_formats()
    {
        using var stream = new MemoryStream();
        await using (var workbook = await Spreadsheet.CreateNewAsync(stream))
        {
            StyleId code = workbook.AddStyle(new() { Format = NumberFormat.Custom("00000") });
            StyleId percent = workbook.AddStyle(new() { Format = NumberFormat.Custom("0%") });
            await workbook.StartWorksheetAsync("Notes");
            await workbook.AddRowAsync(new DataCell[] { new("Read me") });
            foreach (string sheet in new[] { "2023", "2024" })
            {
                await workbook.StartWorksheetAsync(sheet);
                await workbook.AddRowAsync(new DataCell[] { new("A title") });
                await workbook.AddHeaderRowAsync(["id", "name", "positive", "tested", "se"]);
                await workbook.AddRowAsync(
                    new SpreadCheetah.Cell[]
                    {
                        new(1001, code),
                        new("Köln"),
                        new(sheet == "2024" ? 4 : 5),
                        new("130"),
                        new(0.95, percent),
                    }
                );
                await workbook.AddRowAsync(
                    new SpreadCheetah.Cell[] { new("01002"), new("Évora"), new(1250), new(12000.0), new(0.8) }
                );
            }

            await workbook.FinishAsync();
        }

        Assert.Contains("--sheet", Call(Words("estimate - --sp 0.99"), stream.ToArray()).Expect(2).Error);
        AssertClean(stream.ToArray(), "--sheet 2024");
    }

    [Fact]
    public void An_xls_workbook_is_read() => AssertClean(File.ReadAllBytes(Repository.Data("regions.xls")));

    [Fact]
    public void Random_cells_survive_the_reader_and_the_writer()
    {
        var random = new Random(1);
        string Noise() =>
            "x" + string.Concat(Enumerable.Range(0, random.Next(8)).Select(_ => "ab \",;\t\né€'="[random.Next(12)]));
        for (int trial = 0; trial < 200; trial++)
        {
            char separator = ",;\t"[trial % 3];
            string[] names = [.. Enumerable.Range(0, 5).Select(_ => Noise())];
            string text =
                $"name{separator}positive{separator}tested\n"
                + string.Concat(names.Select(name => $"\"{name.Replace("\"", "\"\"")}\"{separator}4{separator}130\n"));
            Assert.Equal(
                names,
                Pipe(text, "estimate - --se 0.9 --sp 0.99 --method wilson").Expect().Rows.Select(row => row["name"])
            );
        }
    }

    [Fact]
    public void Numbers_are_read_in_every_style()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 100_000; trial++)
        {
            long count = (long)Math.Pow(10, 9 * random.NextDouble());
            string english = count.ToString(
                trial % 2 == 0 ? "#,0" : "#,0.00",
                System.Globalization.CultureInfo.InvariantCulture
            );
            Assert.Equal(count, NumberStyle.Stated('.').Parse(english));
            Assert.Equal(
                count,
                NumberStyle
                    .Stated(',')
                    .Parse(english.Replace(',', trial % 3 == 0 ? '\u00A0' : '_').Replace('.', ',').Replace('_', '.'))
            );
        }
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    private static void AssertClean(byte[] bytes, string flags = "")
    {
        static IEnumerable<string> Essence(Outcome outcome) =>
            outcome
                .Expect()
                .Rows.Select(row => $"{row["id"]} {row["name"]} {row["estimate"]} {row["upper"]} {row["status"]}");
        Assert.Equal(
            Essence(Pipe(Clean, "estimate - --sp 0.99")),
            Essence(Call(Words("estimate - --sp 0.99 " + flags), bytes))
        );
    }
}
