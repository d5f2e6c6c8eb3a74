using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Designs;

public sealed class StudyTests : IDisposable
{
    private const string Test = "--se 103/122 --sp 395/401";
    private const string Joined = "--join lab.csv --on id --cutoff od>=1.1 --weight weight";
    private const string Interviews = $"interviews.dta {Joined} --strata stratum --cluster psu";

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Calls => [.. Expected.Select(row => row["words"]).Distinct()];

    private static List<Row> Expected => Row.Read(Repository.Data("study/expected.csv"));

    public void Dispose() => _scratch.Dispose();

    /// <summary>The table was made by R's survey.</summary>
    [Theory]
    [MemberData(nameof(Calls))]
    public void A_studys_own_files_give_what_R_does(string words)
    {
        List<Row> rows = Study($"survey {words}").Expect().Rows;
        foreach (Row expected in Expected.Where(row => row["words"] == words))
        {
            Row actual = rows.Single(row => expected["group"] == "" || row[row.Columns.First()] == expected["group"]);
            Assert.Equal(expected.Number("apparent"), actual.Number("apparent"), 1e-9);
            Assert.Equal(expected.Number("apparent_se"), actual.Number("apparent_se"), 1e-9);
        }
    }

    [FactNeeding(Needs.RHaven)]
    public void Domains_censuses_and_standards_combine_with_replicates_as_in_R()
    {
        const string Bootstrap = "--replicates rw* --replicate-type bootstrap";
        string[] peer = Shell
            .Finish(
                Shell.Start("Rscript", [Repository.Data("study/peer.R"), Repository.Data("study")], _scratch.Folder)
            )
            .Expect()
            .Output.Trim()
            .Split('\n');
        string[] designs =
        [
            $"--strata stratum --cluster psu --where sex=female --census {_scratch["ages.csv"]}",
            $"{Bootstrap} --where sex=female",
            $"{Bootstrap} --where sex=female --census {_scratch["ages.csv"]}",
            $"{Bootstrap} --census {_scratch["ages.csv"]} --census {_scratch["sexes.csv"]}",
            $"{Bootstrap} --where sex=female --standard {_scratch["standard.csv"]}",
        ];
        Assert.Equal(designs.Length, peer.Length);
        foreach ((string design, string line) in designs.Zip(peer))
        {
            Row row = Run($"survey {_scratch["persons.csv"]} --column result=y --weight weight {Test} {design}")
                .Expect()
                .Rows.Single();
            Assert.Equal(double.Parse(Words(line)[0], null), row.Number("apparent"), 1e-8);
            Assert.Equal(double.Parse(Words(line)[1], null), row.Number("apparent_se"), 1e-8);
        }
    }

    [Fact]
    public void A_comparison_by_replicates_is_close_to_that_by_clusters()
    {
        Row Difference(string design) =>
            Study($"compare {design} --band age=0,50 --between age --method score").Rows[0];
        static double Width(Row row) => row.Number("upper") - row.Number("lower");

        Row linearised = Difference(Interviews);
        Row replicated = Difference($"public.xpt {Joined} --replicates fay* --replicate-type fay --fay 0.3");
        Assert.Equal(
            ("50+", "0-49", linearised["estimate"]),
            (replicated["age"], replicated["reference"], replicated["estimate"])
        );
        Assert.Equal(1, Width(replicated) / Width(linearised), 0.03);
    }

    [Fact]
    public void A_comparison_is_of_the_standardised_prevalences()
    {
        Row row = Run(
                $"compare {InFolder($"{Interviews} --band age=0,15,50 --standard standard.csv")} --between sex --se 1 --sp 1"
            )
            .Expect()
            .Rows[0];
        Assert.Equal(0.3023508611 - 0.235996024, row.Number("estimate"), 1e-8);
    }

    [Theory]
    [InlineData("--replicates jk* --replicate-type brr", "they look like jk1")]
    [InlineData("--replicates fay* --replicate-type jk1", "fay with a coefficient of 0.3")]
    public void A_wrong_kind_of_replicates_is_doubted(string flags, string reason) =>
        Study($"survey public.xpt {Joined} {flags}").Doubts(reason);

    [Fact]
    public void Replicates_that_are_not_used_are_doubted() =>
        Study($"survey public.xpt {Joined}").Doubts("--replicates 'jk*'");

    [Fact]
    public void A_stated_scale_and_degrees_of_freedom_overrule_the_kinds()
    {
        Row row = Study($"survey public.xpt {Joined} --replicates jk* --replicate-type sdr --replicate-scale 1 --df 15")
            .Expect()
            .Rows.Single();
        Assert.Equal(0.02314878938 * Math.Sqrt(30.0 / 29), row.Number("apparent_se"), 1e-9);
        Assert.Equal("15", row["df"]);
    }

    [Theory]
    [InlineData("--replicates jk*", "needs --replicate-type")]
    [InlineData("--replicates fay* --replicate-type fay", "needs a coefficient")]
    [InlineData("--replicates rep* --replicate-type jk1", "no column has such a name")]
    [InlineData("--replicates jk* --replicate-type jk1 --cluster id", "take its place")]
    [InlineData("--band age=0,15,50 --standard standard.csv --by age", "cannot also be for each")]
    public void Contradictory_settings_are_refused(string flags, string message) =>
        Assert.Contains(message, Study($"survey public.xpt {Joined} {flags}").Expect(2).Error);

    [Fact]
    public void A_domain_that_lacks_an_age_group_is_doubted() =>
        Study($"survey {Interviews} --band age=0,15,50 --standard standard.csv --where age<50")
            .Doubts("nobody with a result is in '50+', which is 21.8% of the standard");

    [Theory]
    [InlineData("age,Total,Males,Females|under 15,30,10,20|15 to 49,70,30,40|50 and over,11,5,6|All ages,111,45,66")]
    [InlineData("sex,All ages,0-4,5-14,15-49,50+|male,45,4,6,30,5|female,66,9,11,40,6")]
    [InlineData("sex,age,Freq|1,0-14,10|2,0-14,20|1,15-49,30|2,15-49,40|1,50+,5|2,50+,6")]
    [InlineData(
        "sex,age,n|male,0-14,10|female,0-14,20|male,15-49,12|male,15-49,18|female,15-49,40|male,50+,5|female,50+,6"
    )]
    public void A_census_is_read_as_it_was_published(string census)
    {
        double Apparent(string text) => WithCensus(text).Expect().Rows.Single().Number("apparent");

        Assert.Equal(
            Apparent(
                "age,sex,population|0-14,male,10|0-14,female,20|15-49,male,30|15-49,female,40|50+,male,5|50+,female,6"
            ),
            Apparent(census),
            1e-12
        );
    }

    [Theory]
    [InlineData("age,population|0-9,1|10-19,1|20+,1", "line 3: '10-19' straddles")]
    [InlineData("age,population|0-14,1|15-49,1|50+,1|65+,1", "'65+' overlaps '50+' on line 4")]
    [InlineData("age,pop2010,pop_2020,count|0-14,1,2,3", "could hold the populations")]
    public void A_census_that_cannot_be_placed_is_refused(string census, string message) =>
        Assert.Contains(message, WithCensus(census).Expect(2).Error);

    [Fact]
    public void A_row_that_is_pasted_twice_is_doubted() =>
        WithCensus("age,population|0-14,30|15-49,50|15-49,50|50+,20").Doubts("if one is a copy");

    [Fact]
    public void A_census_of_those_who_are_kept_leaves_the_others_uncalibrated()
    {
        string census = _scratch.Write("adults.csv", "age,population\n15-49,3\n50+,1\n");
        Row row = Study($"survey {Interviews} --where age>=15 --band age=15,50 --census {census}")
            .Expect()
            .Rows.Single();
        Assert.Equal((0.75 * 0.2501650938) + (0.25 * 0.4437712396), row.Number("apparent"), 1e-9);
    }

    private static string InFolder(string words) =>
        string.Join(
            ' ',
            Words(words).Select(word => Repository.Data($"study/{word}") is var path && File.Exists(path) ? path : word)
        );

    private static Outcome Study(string words) => Run($"{InFolder(words)} {Test}");

    private Outcome WithCensus(string census) =>
        Study(
            $"survey {Interviews} --band age=0,15,50 --census {_scratch.Write("given.csv", census.Replace('|', '\n'))}"
        );
}
