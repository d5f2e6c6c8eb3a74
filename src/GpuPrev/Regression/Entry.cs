namespace GpuPrev.Regression;

/// <summary>One effect's part in a logit: its number, and what it is multiplied by.</summary>
internal readonly record struct Entry(int Effect, double Value);

internal static class Entries
{
    /// <summary>The sum that they make of these effects.</summary>
    public static double Weigh(this Entry[] entries, double[] effects)
    {
        double sum = 0;
        foreach (Entry entry in entries)
        {
            sum += entry.Value * effects[entry.Effect];
        }

        return sum;
    }
}
