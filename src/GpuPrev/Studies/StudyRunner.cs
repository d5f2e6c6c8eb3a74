using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Intervals;
using GpuPrev.Storage;

namespace GpuPrev.Studies;

/// <summary>Makes and scores one shard's parts of a study.</summary>
internal sealed class StudyRunner(Study study, RunOptions options, Shard shard, Workload work) : IDisposable
{
    public const string Kind = "simulate";

    private const string SeedKey = "seed";
    private const string SolverKey = "solver";
    private const string StudyKey = "study";

    /// <summary>An exact study leaves out counts less likely than this.</summary>
    private const double Negligible = 1e-15;

    private readonly StudyDesign _design = study.Design;

    public StudyRunner(Study study, RunOptions options, Shard shard)
        : this(study, options, shard, WorkOf(study.Design, options.Seed, shard)) { }

    public Engine Engine { get; } = Engine.Open(options, work);

    public Workload Work { get; } = work;

    /// <summary>How many parts are this shard's.</summary>
    public long Parts => shard.Share(_design.Parts);

    public JournalHeader Header =>
        new(Kind, shard, Identity(), Text.Name(Engine.Backend), Details: new() { [StudyKey] = study.Text });

    public static (Study Study, long Seed) ReadHeader(JournalHeader header) =>
        (
            Study
                .Parse(header.Details[StudyKey])
                .SolvedBy(Text.Parse<Solver>(header.Identity.GetValueOrDefault(SolverKey, "mcmc"))),
            long.Parse(header.Identity[SeedKey], null)
        );

    /// <summary>The data sets of one part, not yet scored.</summary>
    public static List<DataSet> Generate(StudyDesign design, long part, long seed) =>
        design.IsExact ? EveryOutcome(design.Set(part, seed)) : Simulate(design, part, seed);

    /// <summary>Completes the journal at <paramref name="path"/>, from where an earlier run left it.</summary>
    public void RunInto(string path, Action<double> progress, CancellationToken cancellation) =>
        JournalWriter.Finish(path, Header, options.Tell, journal =>
            Run(journal.Records, journal.Append, progress, cancellation)
        );

    public void Run(long partsDone, Action<byte[]> deliver, Action<double> progress, CancellationToken cancellation)
    {
        Require.That(Parts <= int.MaxValue, "the study has more than 2e12 data sets in one shard; use fewer");
        long done = partsDone;
        int together = PartsTogether(Parts - partsDone);
        List<DataSet>[] MakeBundle(Worker worker, int number)
        {
            long first = partsDone + ((long)number * together);
            List<DataSet>[] parts =
            [
                .. Enumerable
                    .Range(0, (int)Math.Min(together, Parts - first))
                    .Select(place => Generate(_design, shard.Item(first + place), options.Seed)),
            ];
            Score(worker, parts.SelectMany(part => part));
            return parts;
        }

        void Deliver(byte[][] parts)
        {
            Array.ForEach(parts, deliver);
            done += parts.Length;
            progress((double)done / Parts);
        }

        int bundles = (int)((Parts - partsDone + together - 1) / together);
        Engine.RunInOrder(
            bundles,
            (worker, number) => Array.ConvertAll(MakeBundle(worker, number), DataSet.Encode),
            Deliver,
            cancellation
        );
    }

    public void Dispose() => Engine.Dispose();

    /// <summary>A typical data set of each of some sets stands for the rest.</summary>
    private static Workload WorkOf(StudyDesign design, long seed, Shard shard)
    {
        const int SampledSets = 32;
        Survey Typical(ParameterSet set) =>
            new DataSet(
                set,
                Replicate: 0,
                (long)(set.Tested * set.Apparent),
                (long)(set.SeSize * set.Se),
                (long)(set.SpSize * set.Sp),
                Weight: 1
            ).ToSurvey();
        IEnumerable<Survey> sample = Enumerable
            .Range(0, SampledSets)
            .Select(place => Typical(design.Set(place * design.Sets / SampledSets, seed)));
        double dataSets = (double)design.Parts * StudyDesign.PartDataSets / shard.Count;
        return Workload.OfRows(SettingsOf(design, level: 0, seed), sample, dataSets * design.Levels.Length);
    }

    private static EstimateOptions SettingsOf(StudyDesign design, int level, long seed) =>
        new()
        {
            Methods = design.Methods,
            Level = design.Levels[level],
            Prior = design.Prior,
            Interval = design.Interval,
            EffectiveDraws = design.EffectiveDraws,
            Solver = design.Solver,
            Seed = seed,
        };

    /// <summary>Each number of positives, weighed by its probability.</summary>
    private static List<DataSet> EveryOutcome(ParameterSet set)
    {
        List<DataSet> dataSets = [];
        var counts = CountDistribution.Binomial(set.Tested, set.Apparent);
        for (long positive = counts.First; positive <= counts.Last; positive++)
        {
            if (counts.Mass(positive) > Negligible)
            {
                dataSets.Add(
                    new(set, Replicate: dataSets.Count, positive, SeHits: 0, SpHits: 0, Weight: counts.Mass(positive))
                );
            }
        }

        return dataSets;
    }

    private static List<DataSet> Simulate(StudyDesign design, long part, long seed)
    {
        List<DataSet> dataSets = [];
        var random = new KeyedRandom(seed, (int)StreamUse.StudyDataSets, part);
        long Draw(CountDistribution counts) => counts.Quantile(random.Uniform());
        long next = part * StudyDesign.PartDataSets;
        long end = Math.Min(next + StudyDesign.PartDataSets, design.Sets * design.Replicates);
        while (next < end)
        {
            ParameterSet set = design.Set(next / design.Replicates, seed);
            var positives = CountDistribution.Binomial(set.Tested, set.Apparent);
            var seHits = CountDistribution.Binomial(set.SeSize, set.Se);
            var spHits = CountDistribution.Binomial(set.SpSize, set.Sp);
            for (; next < end && next / design.Replicates == set.Number; next++)
            {
                dataSets.Add(
                    new(set, next % design.Replicates, Draw(positives), Draw(seHits), Draw(spHits), Weight: 1)
                );
            }
        }

        return dataSets;
    }

    /// <summary>The chains are not named, so that files of format 1 still match.</summary>
    private Dictionary<string, string> Identity()
    {
        Dictionary<string, string> identity = new(_design.Describe()) { [SeedKey] = Text.Of($"{options.Seed}") };
        if (_design.Solver != Solver.Mcmc)
        {
            identity[SolverKey] = Text.Name(_design.Solver);
        }

        return identity;
    }

    /// <summary>
    /// One part would leave most of a GPU idle, so it scores a bundle of them at once. They are still stored one by
    /// one, and so a checkpoint is the same on any back end. The bundles are of one size, and each card gets some.
    /// </summary>
    private int PartsTogether(long parts)
    {
        if (!Engine.IsGpu)
        {
            return 1;
        }

        int rows = Scorer.ChunkRows(
            Engine,
            _design.Methods.Contains(Method.Bayes) && _design.Solver == Solver.Mcmc,
            _design.EffectiveDraws
        );
        double bundles = Math.Max(Math.Ceiling((double)parts * StudyDesign.PartDataSets / rows), Engine.Cards);
        return Math.Max((int)Math.Ceiling(parts / bundles), 1);
    }

    /// <summary>
    /// As in Flor's study, a data set whose test appears no better than chance is excluded for every method.
    /// </summary>
    private void Score(Worker worker, IEnumerable<DataSet> dataSets)
    {
        DataSet[] usable =
        [
            .. dataSets.Where(data => Screening.BeatsChance(data.ObservedSensitivity, data.ObservedSpecificity)),
        ];
        Survey[] surveys = Array.ConvertAll(usable, data => data.ToSurvey());
        Array.ForEach(usable, data => data.Intervals = new (double, double, Status)[_design.Intervals]);
        for (int level = 0; level < _design.Levels.Length; level++)
        {
            ScoreAtLevel(worker, level, usable, surveys);
        }

        foreach (
            DataSet data in usable.Where(data =>
                Array.Exists(data.Intervals, interval => interval.Status == Status.Invalid)
            )
        )
        {
            data.Intervals = [];
        }
    }

    private void ScoreAtLevel(Worker worker, int level, DataSet[] dataSets, Survey[] surveys)
    {
        EstimateOptions settings = SettingsOf(_design, level, options.Seed);
        int methods = _design.Methods.Length;
        Estimate[] results = System.Buffers.ArrayPool<Estimate>.Shared.Rent(surveys.Length * methods);
        Scorer.Score(worker, settings, surveys, results);
        for (int position = 0; position < surveys.Length * methods; position++)
        {
            (int row, int method) = Math.DivRem(position, methods);
            Estimate result = results[position];
            // A study measures the very coverage that a doubt is about.
            Status status = result.Status == Status.Doubtful ? Status.Ok : result.Status;
            dataSets[row].Intervals[(level * methods) + method] = (result.Lower, result.Upper, status);
            if (result.Method == Method.Bayes)
            {
                dataSets[row].PosteriorMean = result.Value;
            }
        }

        System.Buffers.ArrayPool<Estimate>.Shared.Return(results);
    }
}
