using System.Text;
using GpuPrev.Tables;
using GpuPrev.Tables.Reading;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

public sealed class StatisticalFormatTests(StatisticalFormatTests.HavenFiles files)
    : IClassFixture<StatisticalFormatTests.HavenFiles>
{
    private const string Plain =
        "id,od,place,day,time|1,1.1,Zürich,2024-03-18,2024-03-18 09:30:05|2,-0.25,,1959-12-31,|16777217,,São Paulo,,1999-12-31 23:59:59";

    public static TheoryData<string> Names =>
        [.. Words("v8.dta v10.dta v12.dta v13.dta v14.dta v15.dta none.sav byte.sav zsav.sav v5.xpt v8.xpt")];

    [TheoryNeeding(Needs.RHaven)]
    [MemberData(nameof(Names))]
    public void Numbers_texts_and_dates_are_read_as_they_were_written(string name) =>
        Assert.Equal(Plain, Cells(files[$"plain-{name}"]));

    [TheoryNeeding(Needs.RHaven, "readstat")]
    [InlineData("v14.dta", "converted.sav")]
    [InlineData("byte.sav", "converted.dta")]
    [InlineData("byte.sav", "converted.zsav")]
    public void So_are_those_that_readstat_converts(string from, string to)
    {
        Shell.Run("readstat", files[$"texts-{from}"], files[to]);
        Assert.Equal("id,od,place|1,1.1,Zürich|2,-0.25,|16777217,,São Paulo", Cells(files[to]));
    }

    [TheoryNeeding(Needs.RHaven)]
    [InlineData("labelled-v12.dta")]
    [InlineData("labelled-v14.dta")]
    [InlineData("labelled.sav")]
    public void Labels_are_shown_and_declared_missing_values_are_blank(string name) =>
        Assert.Equal("sex,age,job|féminin,34,Other (8)|male,95+,Other (9)|,,farmer|3,,", Cells(files[name]));

    [FactNeeding(Needs.RHaven)]
    public void Texts_have_labels_and_missing_values_too() =>
        Assert.Equal("short,long|north,positive|,|x,other value", Cells(files["labelled-texts.sav"]));

    [TheoryNeeding(Needs.RHaven)]
    [InlineData("long-v13.dta")]
    [InlineData("long-v14.dta")]
    [InlineData("long-v15.dta")]
    [InlineData("long.sav")]
    public void Long_texts_and_long_names_are_whole(string name)
    {
        string text = string.Concat(Enumerable.Range(1, 900));
        Assert.Equal($"a_rather_long_name,after|{text},1|,2|short,3", Cells(files[name]));
    }

    [FactNeeding(Needs.RHaven)]
    public void A_file_of_several_zlib_blocks_is_read_whole() =>
        Assert.Equal("200000/600000", Run("estimate --se 1 --sp 1", files["blocks.sav"]).Expect().CountsInAll());

    [FactNeeding(Needs.RHaven)]
    public void A_transport_file_of_two_data_sets_needs_a_choice()
    {
        const int LibraryHeader = 3 * 80;
        File.WriteAllBytes(
            files["two.xpt"],
            [.. File.ReadAllBytes(files["plain-v5.xpt"]), .. File.ReadAllBytes(files["second.xpt"])[LibraryHeader..]]
        );
        Assert.Contains("'PLAIN', 'SECOND'", Run("estimate --se 1 --sp 1", files["two.xpt"]).Expect(2).Error);
        Assert.Equal("1/3", Run("estimate --se 1 --sp 1 --sheet second", files["two.xpt"]).Expect().CountsInAll());
        Assert.Equal(Plain, Cells(files["two.xpt"], sheet: "1"));
    }

    /// <summary>Written field by field, since no program here writes big-endian files, single precision or old code pages.</summary>
    [Fact]
    public void An_old_big_endian_Stata_file_in_a_code_page_is_read()
    {
        static byte[] Field(string text, int width) => Encoding.Latin1.GetBytes(text.PadRight(width, '\0'));

        byte[] file =
        [
            113,
            1,
            1,
            0,
            0,
            3,
            0,
            0,
            0,
            2,
            .. Field("", 99),
            254,
            252,
            8,
            .. Field("od", 33),
            .. Field("month", 33),
            .. Field("town", 33),
            .. Field("", 8),
            .. Field("%9.0g", 12),
            .. Field("%tm", 12),
            .. Field("%8s", 12),
            .. Field("", (3 * 33) + (3 * 81) + 5),
            0x3F,
            0x8C,
            0xCC,
            0xCD,
            0x03,
            0x02,
            .. Field("Genève", 8),
            0x7F,
            0,
            0,
            0,
            0x7F,
            0xE6,
            .. Field("Orléans", 8),
        ];
        using var scratch = new Scratch();
        Assert.Equal("od,month,town|1.1,2024-03,Genève|,,Orléans", Cells(scratch.Write("old.dta", file)));
    }

    [Theory]
    [InlineData("interviews.dta")]
    [InlineData("interviews.sav")]
    [InlineData("public.xpt")]
    public void A_cut_or_damaged_study_file_gets_a_clear_error(string name) =>
        Fuzz(Repository.Data($"study/{name}"), rounds: 150);

    [TheoryNeeding(Needs.RHaven)]
    [InlineData("plain-v8.dta")]
    [InlineData("labelled-v12.dta")]
    [InlineData("long-v14.dta")]
    [InlineData("plain-zsav.sav")]
    [InlineData("plain-none.sav")]
    [InlineData("labelled-texts.sav")]
    [InlineData("long.sav")]
    [InlineData("plain-v8.xpt")]
    public void So_does_any_other(string name) => Fuzz(files[name], rounds: 1500);

    [Theory]
    [InlineData("interviews.dta")]
    [InlineData("interviews.sav")]
    public void No_cut_loses_rows_without_a_word(string name)
    {
        byte[] whole = File.ReadAllBytes(Repository.Data($"study/{name}"));
        for (int length = 40; length < whole.Length - 16; length += 97)
        {
            Assert.Contains(
                "damaged or cut short",
                Assert.Throws<UsageException>(() => Cells("-", whole[..length])).Message
            );
        }
    }

    private static void Fuzz(string path, int rounds)
    {
        byte[] whole = File.ReadAllBytes(path);
        var random = new Random(1);
        int refused = 0;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Cells(path);
        long usual = GC.GetAllocatedBytesForCurrentThread() - before;
        for (int round = 0; round < rounds; round++)
        {
            byte[] damaged = whole[..(round % 5 == 0 ? random.Next(whole.Length) : whole.Length)];
            for (int change = 0; change < round % 5; change++)
            {
                // Most of the structure is near the start.
                int place = (int)(damaged.Length * Math.Pow(random.NextDouble(), 3));
                damaged[place] = (byte)(
                    random.Next(2) == 0 ? random.Next(256) : random.GetItems([0, 0x7F, 0x80, 0xFF], 1)[0]
                );
            }

            before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => Cells("-", damaged));
            Assert.True(error is null or UsageException, $"round {round}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, (10 * usual) + (64 << 20));
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, rounds / 10, rounds - 1);
    }

    private static string Cells(string path, byte[] piped = null, string sheet = null)
    {
        var terminal = new Terminal(() => new MemoryStream(piped), () => Stream.Null, () => TextWriter.Null);
        using var file = new InputFile(new(path) { Sheet = sheet }, terminal, wantsHash: false);
        using RowSource source = file.Open(_ => true);
        var rows = new RowChunk();
        rows.AddRow(source.KnownHeadings?.Names ?? [], line: 1);
        while (source.Read(rows)) { }

        return string.Join('|', Enumerable.Range(0, rows.Count).Select(row => string.Join(',', rows.Cells(row))));
    }

    public sealed class HavenFiles : IDisposable
    {
        private readonly Lazy<Scratch> _scratch = new(() =>
        {
            var scratch = new Scratch();
            Shell
                .Finish(
                    Shell.Start("Rscript", [Repository.Data("write-formats.R")], scratch.Folder, ("LC_ALL", "C.UTF-8"))
                )
                .Expect();
            return scratch;
        });

        public string this[string name] => _scratch.Value[name];

        public void Dispose()
        {
            if (_scratch.IsValueCreated)
            {
                _scratch.Value.Dispose();
            }
        }
    }
}
