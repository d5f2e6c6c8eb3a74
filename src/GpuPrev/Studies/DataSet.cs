using GpuPrev.Kernels.Intervals;

namespace GpuPrev.Studies;

/// <summary>One simulated or enumerated outcome of a parameter set, and what each method made of it.</summary>
/// <param name="Set">The truth.</param>
/// <param name="Replicate">Its number within the set, from 0.</param>
/// <param name="Positive">The survey's positives.</param>
/// <param name="SeHits">The sensitivity study's correct results.</param>
/// <param name="SpHits">The specificity study's.</param>
/// <param name="Weight">1, or the outcome's probability in an exact study.</param>
internal sealed record DataSet(ParameterSet Set, long Replicate, long Positive, long SeHits, long SpHits, double Weight)
{
    /// <summary>One for each level and method, or none when the data set is excluded.</summary>
    public (double Lower, double Upper, Status Status)[] Intervals { get; set; } = [];

    public double PosteriorMean { get; set; } = double.NaN;

    public double ObservedSensitivity => Set.SeSize == 0 ? Set.Se : (double)SeHits / Set.SeSize;

    public double ObservedSpecificity => Set.SpSize == 0 ? Set.Sp : (double)SpHits / Set.SpSize;

    public double Unclipped =>
        RoganGladen.Correct((double)Positive / Set.Tested, ObservedSensitivity, ObservedSpecificity);

    /// <summary>
    /// The stored form of a part, version 1: a flag, the set when it changes, the counts, and the results.
    /// </summary>
    public static byte[] Encode(IEnumerable<DataSet> dataSets)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        ParameterSet? previous = null;
        foreach (DataSet data in dataSets)
        {
            bool startsSet = !ReferenceEquals(data.Set, previous);
            previous = data.Set;
            writer.Write(startsSet);
            if (startsSet)
            {
                writer.Write7BitEncodedInt64(data.Set.Number);
                Array.ForEach(data.Set.Variables, writer.Write);
            }

            Array.ForEach(
                [data.Replicate, data.Positive, data.SeHits, data.SpHits, data.Intervals.Length],
                writer.Write7BitEncodedInt64
            );
            writer.Write(data.Weight);
            writer.Write(data.PosteriorMean);
            foreach ((double lower, double upper, Status status) in data.Intervals)
            {
                writer.Write(lower);
                writer.Write(upper);
                writer.Write((byte)status);
            }
        }

        return stream.ToArray();
    }

    public static IEnumerable<DataSet> Decode(byte[] part)
    {
        using var reader = new BinaryReader(new MemoryStream(part));
        long Whole() => reader.Read7BitEncodedInt64();
        double Real() => reader.ReadDouble();
        for (ParameterSet? set = null; reader.BaseStream.Position < part.Length; )
        {
            set = reader.ReadBoolean()
                ? new(
                    Number: Whole(),
                    Prevalence: Real(),
                    Se: Real(),
                    Sp: Real(),
                    Tested: (long)Real(),
                    SeSize: (long)Real(),
                    SpSize: (long)Real()
                )
                : set;
            long replicate = Whole();
            long positive = Whole();
            long seHits = Whole();
            long spHits = Whole();
            long count = Whole();
            var data = new DataSet(set!, replicate, positive, seHits, spHits, Real())
            {
                PosteriorMean = Real(),
                Intervals = new (double, double, Status)[count],
            };
            for (int interval = 0; interval < count; interval++)
            {
                data.Intervals[interval] = (Real(), Real(), (Status)reader.ReadByte());
            }

            yield return data;
        }
    }

    public Survey ToSurvey() =>
        new(
            Positive,
            Set.Tested,
            Set.SeSize == 0 ? Set.Se : Proportion.FromCounts(SeHits, Set.SeSize),
            Set.SpSize == 0 ? Set.Sp : Proportion.FromCounts(SpHits, Set.SpSize)
        );
}
