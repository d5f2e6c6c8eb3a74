using System.IO.Compression;
using GpuPrev.Tables.Writing;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

public sealed class WritingTests : IDisposable
{
    private const string Clean = "id,name,positive,tested,se\n01001,Köln,4,130,0.95\n01002,Évora,1250,12000,0.8\n";

    private const string RiskyNames = "name,positive,tested\n=1+1,4,130\n<script>,5,140\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    [InlineData("tsv.gz")]
    public void What_is_written_reads_back_with_its_text_intact(string extension)
    {
        string table = Clean + "=1+1,<script>alert(1)</script>,3,50,0.9\n";
        string path = _scratch["out." + extension];
        var direct = Pipe(table, "estimate - --sp 0.99").Expect().Rows;
        Pipe(table, "estimate - --sp 0.99 -o", path).Expect();
        var again = Run("estimate --sp 0.99", path).Expect().Rows;
        Assert.Equal(
            direct.Select(row => (row["id"], row["name"], row["upper"])),
            again.Select(row => (row["id"], row["name"], row["upper"]))
        );
        Assert.All(again, row => Assert.Equal(row.Number("upper"), row.Number("input_upper"), 1e-12));
    }

    [Fact]
    public void Text_stays_text_in_a_workbook()
    {
        Pipe(RiskyNames, "estimate - --se 0.9 --sp 0.99 -o", _scratch["out.xlsx"]).Expect();

        using var archive = ZipFile.OpenRead(_scratch["out.xlsx"]);
        var sheet = System.Xml.Linq.XDocument.Load(archive.GetEntry("xl/worksheets/sheet1.xml").Open());
        Assert.DoesNotContain(sheet.Descendants(), element => element.Name.LocalName == "f");
        Assert.Contains(sheet.Descendants(), element => element.Name.LocalName == "t" && element.Value == "=1+1");
    }

    [Fact]
    public void Text_stays_text_in_JSON()
    {
        Pipe(RiskyNames, "estimate - --se 0.9 --sp 0.99 -o", _scratch["out.json"]).Expect();
        string json = File.ReadAllText(_scratch["out.json"]);
        Assert.DoesNotContain("<script>", json);
        var second = System.Text.Json.JsonDocument.Parse(json).RootElement[1];
        Assert.Equal(
            ("<script>", 140),
            (second.GetProperty("name").GetString(), second.GetProperty("tested").GetInt32())
        );
    }

    [Fact]
    public void Numbers_are_written_to_thirteen_digits()
    {
        var random = new Random(3);
        byte[] buffer = new byte[NumberText.MostBytes];
        foreach (
            double edge in new[]
            {
                1,
                0.1,
                0.025,
                0.99999999999999,
                9.9999999999996e-5,
                1e-9,
                100,
                999_999_999_999.99,
                1e300,
            }
        )
        {
            Assert.Equal(
                double.Parse(edge.ToString("G13", null), null),
                double.Parse(buffer.AsSpan(0, NumberText.Write(edge, buffer)), null)
            );
        }

        for (int trial = 0; trial < 100_000; trial++)
        {
            double value = (random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-12, 14));
            Assert.Equal(
                value,
                double.Parse(buffer.AsSpan(0, NumberText.Write(value, buffer)), null),
                Math.Abs(value) * 5.1e-13
            );
        }
    }
}
