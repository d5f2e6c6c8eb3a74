namespace GpuPrev.Planning;

/// <summary>Searches over sample sizes.</summary>
internal static class SizeSearch
{
    /// <summary>
    /// The least size from <paramref name="low"/> to <paramref name="most"/> that suffices, if sufficing is monotone;
    /// null if none does.
    /// </summary>
    public static long? Least(Func<long, bool> suffices, long low, long most, long guess = 0)
    {
        long high = Math.Clamp(guess, low, most);
        for (long step = (high / 16) + 1; !suffices(high); step *= 2)
        {
            if (high == most)
            {
                return null;
            }

            low = high + 1;
            high = Math.Min(high + step, most);
        }

        while (low < high)
        {
            long middle = Math.Max((low + high) / 2, high - (high / 16) - 1);
            (low, high) = suffices(middle) ? (low, middle) : (middle + 1, high);
        }

        return high;
    }

    /// <summary>
    /// From a size that suffices, walks down or up until <paramref name="run"/> sizes in a row are on the expected
    /// side.
    /// </summary>
    /// <returns>Downwards, the least that suffices; upwards, the one after the last that does not.</returns>
    public static long Settle(Func<long, bool> suffices, long start, int direction, int run)
    {
        long found = start;
        for (long size = start + direction; size >= 1 && Math.Abs(size - found) <= run; size += direction)
        {
            bool isDownwards = direction < 0;
            if (suffices(size) == isDownwards)
            {
                found = isDownwards ? size : size + 1;
            }
        }

        return found;
    }
}
