namespace GpuPrev;

/// <summary>One share of a job: every <see cref="Count"/>-th item, from the <see cref="Index"/>-th.</summary>
public sealed record Shard
{
    /// <summary>The <paramref name="index"/>-th of <paramref name="count"/>, counted from 1.</summary>
    public Shard(int index, int count)
    {
        Require.That(index >= 1 && index <= count, "a shard's number must be from 1 to the number of shards");
        Index = index;
        Count = count;
    }

    /// <summary>Its number, from 1.</summary>
    public int Index { get; }

    /// <summary>How many shards the job has.</summary>
    public int Count { get; }

    internal static Shard Whole { get; } = new(1, 1);

    /// <summary>Reads <c>3/8</c>.</summary>
    /// <exception cref="FormatException">The text has another form.</exception>
    public static Shard Parse(string text)
    {
        int[] numbers = Array.ConvertAll(text.Split('/'), part => int.TryParse(part, out int number) ? number : 0);
        return numbers is [>= 1 and var index, var count] && index <= count
            ? new(index, count)
            : throw new FormatException($"write I/N with I from 1 to N, such as 3/8, not '{text}'");
    }

    /// <summary>The notation that <see cref="Parse"/> reads.</summary>
    public override string ToString() => $"{Index}/{Count}";

    /// <summary>How many of so many items are this shard's.</summary>
    internal long Share(long items) => (items - Index + Count) / Count;

    /// <summary>The number among all items of this shard's <paramref name="own"/>-th.</summary>
    internal long Item(long own) => (own * Count) + Index - 1;
}
