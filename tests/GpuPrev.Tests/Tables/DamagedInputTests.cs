using System.IO.Compression;
using System.Text;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

public sealed class DamagedInputTests : IDisposable
{
    private const string Clean = "id,name,positive,tested,se\n01001,Köln,4,130,0.95\n01002,Évora,1250,12000,0.8\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_truncated_gzip_is_refused_whatever_else_the_process_has_packed()
    {
        byte[] whole = Gzip(
            Encoding.ASCII.GetBytes(
                "positive,tested\n" + string.Concat(Enumerable.Range(0, 5000).Select(row => $"4,{130 + row}\n"))
            )
        );
        string[] words =
        [
            .. Words("estimate --se 0.9 --sp 0.99"),
            _scratch.Write("cut.csv.gz", whole[..^40]),
            "-o",
            _scratch["out.csv.gz"],
        ];
        Assert.Contains("cut short", Call(words).Expect(2).Error);
        Assert.Contains("cut short", Shell.Run("dotnet", [Support.Gpuprev.Assembly, .. words]).Expect(2).Error);
        Assert.False(File.Exists(_scratch["out.csv.gz"]));
    }

    [Fact]
    public void An_oversized_cell_is_refused()
    {
        Assert.Contains(
            "longer than 1048576",
            Refusal(Encoding.ASCII.GetBytes($"name,positive,tested\n{new string('a', 2 << 20)},4,130\n"))
        );
    }

    [Fact]
    public void An_endless_line_is_refused()
    {
        Assert.Contains(
            "16 million",
            Refusal(Encoding.ASCII.GetBytes($"name,positive,tested\n{new string('a', 40 << 20)}"))
        );
    }

    [Fact]
    public void Too_many_columns_are_refused()
    {
        Assert.Contains(
            "16384 columns",
            Refusal(Encoding.ASCII.GetBytes($"positive,tested{new string(',', 20_000)}\n4,130\n"))
        );
    }

    [Fact]
    public void A_damaged_Parquet_file_is_refused()
    {
        Assert.Contains("Parquet", Refusal("PAR1 and nothing more"u8.ToArray()));
    }

    [Fact]
    public void A_workbook_that_expands_vastly_is_refused()
    {
        using var bomb = new MemoryStream();
        using (var archive = new ZipArchive(bomb, ZipArchiveMode.Create, leaveOpen: true))
        {
            archive.CreateEntry("xl/workbook.xml");
            using Stream entry = archive.CreateEntry("xl/sharedStrings.xml").Open();
            entry.Write(new byte[100 << 20]);
        }

        Assert.Contains("expands to 100 MB", Refusal(bomb.ToArray()));
    }

    [Fact]
    public void A_mangled_table_never_crashes()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 1500; trial++)
        {
            var outcome = Pipe(Mangle(random, Clean), "estimate - --sp 0.99 --method wilson");
            Assert.True(outcome.Exit is 0 or 2 or 3, outcome.Error);
            Assert.DoesNotContain("(Parameter '", outcome.Error);
        }
    }

    [Fact]
    public void A_mangled_notation_never_crashes()
    {
        var random = new Random(2);
        string[] notations = ["beta(25.6,1.4)", "84.4% (70.5-93.5)", "74/100 ", "uniform(0.7,0.9)"];
        for (int trial = 0; trial < 1500; trial++)
        {
            string notation = Mangle(random, notations[trial % notations.Length]);
            Exception error = Record.Exception(() => Proportion.Parse(notation));
            Assert.True(error is null or FormatException, notation);
        }
    }

    [Fact]
    public void A_mangled_study_is_read_or_refused_with_its_line()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 1500; trial++)
        {
            string study = Mangle(random, Study.Preset("flor-2020").Text);
            Exception error = Record.Exception(() => Study.Parse(study));
            bool namesLine = error is FormatException && error.Message.StartsWith("line", StringComparison.Ordinal);
            Assert.True(error is null || namesLine, study);
        }
    }

    private static string Refusal(byte[] bytes) => Call(Words("estimate - --se 0.9 --sp 0.99"), bytes).Expect(2).Error;

    /// <summary>Makes up to four changes, each the loss or gain of one character.</summary>
    private static string Mangle(Random random, string text)
    {
        const string Characters = "0123456789.,;:%/()[]{}\"'\n\r\t -–e#*&!<é";
        for (int changes = random.Next(1, 5); changes > 0; changes--)
        {
            int place = random.Next(text.Length - 1);
            bool removes = random.Next(3) == 0;
            text = removes
                ? text.Remove(place, 1)
                : text.Insert(place, Characters[random.Next(Characters.Length)].ToString());
        }

        return text;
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
}
