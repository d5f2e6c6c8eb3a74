using System.Diagnostics.CodeAnalysis;

namespace GpuPrev;

/// <summary>Checks of a caller's arguments. The messages are written for the tool's users too.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }

    public static void That([DoesNotReturnIf(false)] bool condition, Message message)
    {
        if (!condition)
        {
            throw message.AttachTo(new ArgumentException(message.ToString()));
        }
    }

    public static void Level(double level) =>
        That(level is > 0 and < 1, "the level must lie between 0 and 1, such as 0.95");

    public static void Proportion(double? value, string what) =>
        That(value is null or (>= 0 and <= 1), $"{what} must be a proportion from 0 to 1");

    public static void BetterThanChance(double sensitivity, double specificity)
    {
        Proportion(sensitivity, "the sensitivity");
        Proportion(specificity, "the specificity");
        That(Estimation.Screening.BeatsChance(sensitivity, specificity), Estimation.Screening.NoBetterThanChance);
    }
}
