using GpuPrev.Estimation;
using MathNet.Numerics;

namespace GpuPrev.Pools;

/// <summary>A sample's pools, counted by size.</summary>
internal sealed class PoolMix : IEquatable<PoolMix>
{
    /// <exception cref="ArgumentException">A size or a count is impossible.</exception>
    public PoolMix(IEnumerable<PoolCounts> pools)
    {
        List<PoolCounts> sizes = [];
        foreach (PoolCounts each in pools)
        {
            Require.That(each.Size >= 1, "a pool holds at least one sample");
            Require.That(
                each is { Positive: 0, Tested: 0 } || Screening.AreUsable(each.Positive, each.Tested),
                "the positive pools must number from 0 to those tested, and those at most 1e9"
            );
            Add(sizes, each);
            Positive += each.Positive;
            Tested += each.Tested;
            Individuals += (double)each.Size * each.Tested;
        }

        Sizes = [.. sizes];
    }

    /// <summary>By rising size, each once, and none without pools.</summary>
    public PoolCounts[] Sizes { get; }

    public long Positive { get; }

    public long Tested { get; }

    public double Individuals { get; }

    public double MeanSize => Individuals / Tested;

    /// <summary>Adds pools to a list that is kept as <see cref="Sizes"/> is.</summary>
    public static void Add(List<PoolCounts> sizes, PoolCounts pools)
    {
        if (pools.Tested == 0)
        {
            return;
        }

        int place = sizes.BinarySearch(pools, BySize.Instance);
        if (place < 0)
        {
            sizes.Insert(~place, pools);
            return;
        }

        sizes[place] = new(pools.Size, sizes[place].Positive + pools.Positive, sizes[place].Tested + pools.Tested);
    }

    /// <summary>The share of these pools that hold a case, on average.</summary>
    public double ShareAt(double prevalence) =>
        Sizes.Sum(each => each.Tested * Rates.ToPools(prevalence, each.Size)) / Tested;

    /// <summary>The inverse of <see cref="ShareAt"/>. Outside [0, 1] it only keeps the side.</summary>
    public double PrevalenceAt(double share)
    {
        if (share >= 1)
        {
            return share;
        }

        // The share is concave in the hazard, so Newton's method climbs to the root from that of equal pools.
        double hazard = -SpecialFunctions.Log1p(-share) / MeanSize;
        for (double step = hazard; step > 1e-12 * hazard && hazard > 0; hazard += step)
        {
            double shortfall = share * Tested;
            double slope = 0;
            foreach (PoolCounts each in Sizes)
            {
                double holding = Rates.ShareAt(each.Size * hazard);
                shortfall -= each.Tested * holding;
                slope += (double)each.Tested * each.Size * (1 - holding);
            }

            step = slope > 0 ? shortfall / slope : 0;
        }

        return Rates.ShareAt(hazard);
    }

    public bool Equals(PoolMix? other) => other is not null && Sizes.SequenceEqual(other.Sizes);

    public override bool Equals(object? obj) => Equals(obj as PoolMix);

    public override int GetHashCode() => HashCode.Combine(Positive, Tested, Individuals);

    private sealed class BySize : IComparer<PoolCounts>
    {
        public static readonly BySize Instance = new();

        public int Compare(PoolCounts x, PoolCounts y) => x.Size.CompareTo(y.Size);
    }
}
