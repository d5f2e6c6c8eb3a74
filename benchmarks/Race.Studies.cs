using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The races of preparing a table, and of replicate weights.</summary>
internal sealed partial class Race
{
    private const string SurveyDesign = "--weight weight --strata stratum --cluster cluster";

    /// <summary>
    /// The same persons as two raw files, and as one that needs no preparing. The laboratory's rows are shuffled, and nine in
    /// ten have one.
    /// </summary>
    private (string Interviews, string Lab, string Prepared) RawStudy(int count, int inLab)
    {
        var random = new Random(1);
        double[] readings =
        [
            .. Enumerable.Range(0, inLab).Select(_ => Math.Round(Math.Exp(3 * random.NextDouble()) / 12, 3)),
        ];
        int[] tested = [.. Enumerable.Range(0, inLab).Where(person => person % 10 != 0)];
        random.Shuffle(tested);
        IEnumerable<string> Interviews(bool isPrepared) =>
            Persons(count)
                .Select(
                    (person, id) =>
                    {
                        int age = (int)(id * 7919L % 90);
                        string[] cells = person.Split(',');
                        string result =
                            id % 10 == 0 || id >= inLab ? ""
                            : readings[id] >= 1.1 ? "1"
                            : "0";
                        string band =
                            age < 15 ? "0-14"
                            : age < 50 ? "15-49"
                            : "50+";
                        string own = isPrepared ? $"{band},{result}" : $"{age}";
                        return $"{id},{cells[0]},{cells[1]},{cells[4]},{(id % 23 == 0 ? "no" : "yes")},{own}";
                    }
                );

        const string Header = "id,stratum,cluster,weight,resident,age";
        return (
            Table("interviews.csv", Header, Interviews(isPrepared: false)),
            Table("lab.csv", "id,od", tested.Select(id => Text.Of($"{id},{readings[id]}"))),
            Table("prepared.csv", Header + ",result", Interviews(isPrepared: true))
        );
    }

    private Usage ScoreSurvey(string input, string flags) =>
        Measure(
            5,
            [
                Tool,
                "survey",
                input,
                .. $"{flags} --se 103/122 --sp 395/401 --threads 1 --backend cpu -o".Split(' '),
                Place("out.csv"),
            ]
        );

    private void Preparing()
    {
        const int Million = 1_000_000;
        string Steps(string lab) =>
            $"{SurveyDesign} --join {lab} --on id --where age>=5 --where resident=yes --cutoff od>=1.1 --band age=0,15,50 --by age";

        (string interviews, string lab, string prepared) = RawStudy(Million, inLab: Million);
        Usage plain = ScoreSurvey(prepared, $"{SurveyDesign} --by age");
        Usage usage = ScoreSurvey(interviews, Steps(lab));
        double[] pandas = Peer("preparing.py", interviews, lab);
        Insist(
            ReadColumns(Place("out.csv"), "positive", "tested").SelectMany(row => row).SequenceEqual(pandas[1..]),
            "pandas"
        );
        Report(
            "persons prepared and scored",
            Million / usage.CpuSeconds,
            usage,
            ("pandas, preparing alone", pandas[0])
        );
        Console.WriteLine(
            $"  {usage.CpuSeconds / plain.CpuSeconds:0.00} times the plain survey's {plain.CpuSeconds:0.00} CPU s"
        );

        (interviews, lab, _) = RawStudy(10 * Million, inLab: Million);
        Usage larger = ScoreSurvey(interviews, Steps(lab));
        Console.WriteLine(
            $"  ten times the interviews: {larger.CpuSeconds / usage.CpuSeconds:0.0} times the time, {larger.Megabytes:0} MB"
        );
    }

    private void Replicates()
    {
        const int Count = 80;
        var random = new Random(1);
        double[][] factors = [.. Enumerable.Range(0, 4000).Select(_ => random.GetItems([0.5, 1.5], Count))];
        string WithReplicates(string person)
        {
            double[] cells = Array.ConvertAll(person.Split(','), cell => double.Parse(cell, null));
            IEnumerable<string> weights = factors[(int)((40 * cells[0]) + cells[1])]
                .Select(factor => Text.Of($"{factor * cells[4]:0.##}"));
            return $"{person},{string.Join(',', weights)}";
        }

        string header =
            "stratum,cluster,domain,age,weight,result,"
            + string.Join(',', Enumerable.Range(1, Count).Select(number => $"fay{number}"));
        string input = Table("replicates.csv", header, Persons(1_000_000).Select(WithReplicates));
        Usage usage = ScoreSurvey(
            input,
            "--weight weight --replicates fay* --replicate-type fay --fay 0.5 --by domain"
        );
        double[] peer = Peer("replicates.R", input);
        IEnumerable<double> ours = ReadColumns(Place("out.csv"), "apparent", "apparent_se").SelectMany(row => row);
        Insist(peer[1..].Zip(ours).All(pair => Math.Abs((pair.First / pair.Second) - 1) < 1e-8), "R's survey");
        Report(
            "domains of a million persons with 80 replicates",
            Domains / usage.CpuSeconds,
            usage,
            ("svyby", peer[0])
        );
    }
}
