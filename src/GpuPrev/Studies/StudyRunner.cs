using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Intervals;
using GpuPrev.Posterior;
using GpuPrev.Storage;

namespace GpuPrev.Studies;

/// <summary>Makes and scores one shard's parts of a study.</summary>
internal sealed class StudyRunner(Study study, RunOptions options, Shard shard) : IDisposable
{
    public const string Kind = "simulate";

    /// <summary>An exact study leaves out counts less likely than this.</summary>
    private const double Negligible = 1e-15;

    private readonly StudyDesign _design = study.Design;

    public Engine Engine { get; } = Engine.Open(
        options, (double)study.Design.Parts / shard.Count * StudyDesign.PartDataSets * study.Design.Levels.Length * (study.Design.Methods.Contains(Method.Bayes) ? study.Design.EffectiveDraws * 5e-9 : 1e-7));

    public JournalHeader Header => new(Kind, shard, new(_design.Describe()) { ["seed"] = Text.Of($"{options.Seed}") }, Text.Name(Engine.Backend), new() { ["study"] = study.Text });

    /// <summary>The data sets of one part, not yet scored.</summary>
    public static List<DataSet> Generate(StudyDesign design, long part, long seed)
    {
        List<DataSet> dataSets = [];
        if (design.IsExact)
        {
            ParameterSet set = design.Set(part, seed);
            var counts = CountDistribution.Binomial(set.Tested, set.Apparent);
            for (long positive = counts.First; positive <= counts.Last; positive++)
            {
                dataSets.AddRange(counts.Mass(positive) > Negligible ? [new(set, dataSets.Count, positive, 0, 0, counts.Mass(positive))] : (ReadOnlySpan<DataSet>)[]);
            }

            return dataSets;
        }

        var random = new KeyedRandom(seed, 11, part);
        for (long next = part * StudyDesign.PartDataSets, end = Math.Min(next + StudyDesign.PartDataSets, design.Sets * design.Replicates); next < end;)
        {
            ParameterSet set = design.Set(next / design.Replicates, seed);
            CountDistribution positives = CountDistribution.Binomial(set.Tested, set.Apparent), seHits = CountDistribution.Binomial(set.SeSize, set.Se), spHits = CountDistribution.Binomial(set.SpSize, set.Sp);
            for (; next < end && next / design.Replicates == set.Number; next++)
            {
                dataSets.Add(new(set, next % design.Replicates, positives.Quantile(random.Uniform()), seHits.Quantile(random.Uniform()), spHits.Quantile(random.Uniform()), 1));
            }
        }

        return dataSets;
    }

    /// <summary>Completes the journal at <paramref name="path"/>, from where an earlier run left it.</summary>
    public void RunInto(string path, Action<double> progress, CancellationToken cancellation)
    {
        using var journal = JournalWriter.Open(path, Header, options.Warn);
        if (!journal.IsComplete)
        {
            Run(journal.Records, journal.Append, progress, cancellation);
            journal.Complete();
        }
    }

    public void Run(long partsDone, Action<byte[]> deliver, Action<double> progress, CancellationToken cancellation)
    {
        long parts = shard.Share(_design.Parts), done = partsDone;
        Require.That(parts <= int.MaxValue, "the study has more than 2e12 data sets in one shard; use fewer");
        Engine.RunInOrder(
            (int)(parts - partsDone),
            (worker, number) => Score(worker, Generate(_design, shard.Item(partsDone + number), options.Seed)),
            part =>
            {
                deliver(part);
                progress((double)++done / parts);
            },
            cancellation);
    }

    public void Dispose() => Engine.Dispose();

    /// <summary>As in Flor's study, a data set whose test appears no better than chance is excluded for every method.</summary>
    private byte[] Score(Worker worker, List<DataSet> dataSets)
    {
        (DataSet Data, Survey Survey)[] usable = [.. dataSets.Select(data => (Data: data, Survey: data.ToSurvey())).Where(each => Screening.BeatsChance(each.Survey.Sensitivity.Value, each.Survey.Specificity.Value))];
        Survey[] surveys = Array.ConvertAll(usable, each => each.Survey);
        int methods = _design.Methods.Length;
        Array.ForEach(usable, each => each.Data.Intervals = new (double, double, Status)[_design.Intervals]);
        Estimate[] results = System.Buffers.ArrayPool<Estimate>.Shared.Rent(surveys.Length * methods);
        for (int level = 0; level < _design.Levels.Length; level++)
        {
            var settings = new EstimateOptions { Methods = _design.Methods, Level = _design.Levels[level], Prior = _design.Prior, Interval = _design.Interval, EffectiveDraws = _design.EffectiveDraws, Seed = options.Seed };
            Scorer.Score(worker, settings, surveys, results);
            for (int position = 0; position < surveys.Length * methods; position++)
            {
                (Estimate result, DataSet data) = (results[position], usable[position / methods].Data);
                data.Intervals[(level * methods) + (position % methods)] = (result.Lower, result.Upper, result.Status);
                data.PosteriorMean = result.Method == Method.Bayes ? result.Value : data.PosteriorMean;
            }
        }

        System.Buffers.ArrayPool<Estimate>.Shared.Return(results);
        foreach (DataSet data in dataSets.Where(data => Array.Exists(data.Intervals, interval => interval.Status == Status.Invalid)))
        {
            data.Intervals = [];
        }

        return DataSet.Encode(dataSets);
    }
}
