using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using GpuPrev.Tables.Reading;
using static GpuPrev.Tests.Support.Gpuprev;
using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Tables;

public sealed class FormatTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1251, "Москва Санкт-Петербург Новосибирск Екатеринбург Казань")]
    [InlineData(1251, "Київ Львів Одеса Харків Дніпро")]
    [InlineData(20866, "Москва Санкт-Петербург Новосибирск Екатеринбург Казань")]
    [InlineData(866, "Москва Санкт-Петербург Новосибирск Екатеринбург Казань")]
    [InlineData(936, "北京 上海 广东 四川 湖北")]
    [InlineData(950, "臺北市 新北市 桃園市 臺中市 高雄市")]
    [InlineData(932, "東京都 大阪府 北海道 神奈川県 愛知県")]
    [InlineData(51932, "東京都 大阪府 北海道 神奈川県 愛知県")]
    [InlineData(949, "서울 부산 대구 인천 광주")]
    [InlineData(1253, "Αθήνα Θεσσαλονίκη Πάτρα Ηράκλειο Λάρισα")]
    [InlineData(1250, "Łódź Kraków Gdańsk Poznań Wrocław")]
    [InlineData(1254, "İstanbul İzmir Şanlıurfa Muğla Eskişehir")]
    [InlineData(1252, "Köln Évora München Tromsø Conceição")]
    [InlineData(1252, "Öl År Île £5 km²")]
    [InlineData(65001, "東京都 Київ Köln 𠮷田 서울")]
    public void A_code_page_is_detected_however_far_down_it_first_shows(int codePage, string names)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.UTF8;
        foreach ((int count, int plainRows) in new[] { (5, 0), (3, 0), (5, 9000) })
        {
            string[] areas = [.. Enumerable.Repeat("plain", plainRows), .. names.Split(' ').Take(count)];
            byte[] file = encoding.GetBytes(
                "area,positive,tested\n" + string.Concat(areas.Select(area => $"{area},4,130\n"))
            );
            Assert.Equal(
                areas,
                Call(Words("estimate - --se 1 --sp 1 --method wilson"), file).Expect().Rows.Select(row => row["area"])
            );
        }
    }

    [Theory]
    [InlineData(12.5, @"0.0\%", "12.5%")]
    [InlineData(12.5, "0.0\" %\"", "12.5%")]
    [InlineData(0.125, "0.0%", "12.5%")]
    [InlineData(0.125, "0.0%_);(0.0%)", "12.5%")]
    [InlineData(12.5, "0.0_%", "12.5")]
    public void A_percent_sign_scales_a_cell_only_if_the_spreadsheet_does(double number, string format, string text) =>
        Assert.Equal(text, CellFormat.Apply(number, format));

    [Fact]
    public void So_a_workbooks_sensitivity_is_read_rightly()
    {
        Row row = Run("estimate --sp 1", Path("percent-sign.xlsx")).Expect().Rows.Single();
        Assert.Equal("12.5%", row["share"]);
        Assert.Equal(0.125 / 0.85, row.Number("estimate"), 1e-12);
    }

    [Fact]
    public void A_workbook_keeps_characters_that_XML_forbids()
    {
        const string Name = "a\uFFFEb\u0007c_x0041_";
        string path = _scratch["out.xlsx"];
        Assert.Contains("control characters", Read($"name,positive,tested|{Name},4,130", $"-o {path}").Expect().Error);
        using (ZipArchive archive = ZipFile.OpenRead(path))
        {
            Assert.All(archive.Entries, part => Assert.NotNull(XDocument.Load(part.Open()).Root));
        }

        Assert.Equal(Name, Run("estimate --se 1 --sp 1", path).Expect().Rows[0]["name"]);
    }

    [Fact]
    public void Odd_Parquet_columns_do_not_stop_a_run()
    {
        Outcome outcome = Read("odd-columns.parquet");
        Assert.Equal("0.5 7/140,  11/95", outcome.Groups());
        Assert.Contains("'visits', 'codes'", outcome.Error);
    }

    [Fact]
    public void A_Parquet_page_that_fails_its_checksum_is_refused()
    {
        Assert.Equal("North 7/140, South 11/95", Read("checksums.parquet").Groups());
        byte[] file = File.ReadAllBytes(Path("checksums.parquet"));
        file[file.AsSpan().IndexOf<byte>([7, 0, 0, 0, 11, 0, 0, 0])] = 8;
        Call(Words("estimate - --se 1 --sp 1"), file).Stops("column 'positive' fails its checksum");
    }

    [Theory]
    [InlineData("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081`", "a SAS data set", "read_sas")]
    [InlineData("X\n\0\0\0\u0003", "an R file", "readRDS")]
    [InlineData("RDX3\nX\n", "an R workspace", "load(")]
    public void A_statistics_packages_file_is_named_with_the_way_to_export_it(
        string start,
        string format,
        string way
    ) => Call(Words("estimate - --se 1 --sp 1"), Encoding.Latin1.GetBytes(start)).Stops(format, way);

    [Theory]
    [InlineData(
        "xl/workbook.xml",
        "<workbook xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main'/>",
        "Strict Open XML"
    )]
    [InlineData("xl/workbook.bin", "", "(xlsb)")]
    [InlineData("mimetype", "application/vnd.oasis.opendocument.spreadsheet", "(ods)")]
    [InlineData("counts.csv", "positive,tested", "a zip archive of 'counts.csv'")]
    public void A_zip_file_that_is_no_plain_workbook_is_named_for_what_it_is(string part, string text, string format)
    {
        using (ZipArchive archive = ZipFile.Open(_scratch["input"], ZipArchiveMode.Create))
        using (var writer = new StreamWriter(archive.CreateEntry(part).Open()))
        {
            writer.Write(text);
        }

        Run("estimate --se 1 --sp 1", _scratch["input"]).Stops(format);
    }

    [Fact]
    public void Behind_a_sheet_of_notes_the_complaint_is_about_the_tables_columns()
    {
        Read("notes-first.xlsx").Stops("reading the sheet 'Data'", "'P': 4, 9");
        Assert.Equal(0.05, Read("notes-first.xlsx", "--column positive=P --column tested=T").Apparent()[1]);
    }
}
