using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// Numbers as text. Printing is most of the time of a large table, so the common range has its own routine.
/// </summary>
internal static class NumberText
{
    public const int MostBytes = 40;
    public const int MostAtOnce = 8;

    /// <summary>Thirteen digits hold all that the exact methods are accurate to, and hide the noise in 0.025.</summary>
    private const int Digits = 13;

    // The ASCII of "00000000" and of "0.000000", first character lowest.
    private const ulong Zeros = 0x3030303030303030;
    private const ulong ZeroPointZeros = 0x3030303030302E30;

    private static ReadOnlySpan<double> Powers =>
        [
            1,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    /// <summary>
    /// Whether the text is a number that would be written back just so, or with only trailing zeros lost: not 007, 1e5
    /// or 17 digits.
    /// </summary>
    public static bool IsPlain(ReadOnlySpan<char> text, out double value)
    {
        ReadOnlySpan<char> digits = text is ['-', .. var rest] ? rest : text;
        value = 0;
        bool hasNoLeadingZero = digits is [>= '1' and <= '9', ..] or ['0'] or ['0', '.', ..];
        bool isShortEnough = digits.Length <= (digits.Contains('.') ? 22 : 15);
        return hasNoLeadingZero
            && isShortEnough
            && char.IsAsciiDigit(digits[^1])
            && double.TryParse(
                text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out value
            );
    }

    /// <summary>For people: a few digits, and a share as a percentage.</summary>
    public static string Readable(double value, ColumnKind kind)
    {
        if (double.IsNaN(value))
        {
            return "";
        }

        bool isShare = kind == ColumnKind.Share;
        double shown = isShare ? 100 * value : value;
        string format = Math.Abs(shown) switch
        {
            0 or >= 1000 => "0",
            _ when !isShare && double.IsInteger(shown) => "0",
            < 1e-4 => "0.##e0",
            _ when !isShare => "G4",
            < 0.1 => "0.00###",
            _ => "0.00",
        };
        string text = shown.ToString(format, CultureInfo.InvariantCulture);
        if (!isShare)
        {
            return text;
        }

        return text == "100.00" && value < 1 ? ">99.99%" : text + "%";
    }

    /// <summary>
    /// Writes 13 significant digits without trailing zeros, into at least <see cref="MostBytes"/>, and returns the
    /// length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<byte> text) => Write(value, DigitsOf(value), text);

    /// <summary>
    /// Writes several, each followed by a separator. All their digits are found first: that is a long chain of steps for each,
    /// and the chains can run side by side only while none waits for the length of the one before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WriteAll(ReadOnlySpan<double> values, byte separator, Span<byte> text)
    {
        Span<Decimal13> digits = stackalloc Decimal13[MostAtOnce];
        for (int place = 0; place < values.Length; place++)
        {
            digits[place] = DigitsOf(values[place]);
        }

        int length = 0;
        for (int place = 0; place < values.Length; place++)
        {
            length += Write(values[place], digits[place], text[length..]);
            text[length++] = separator;
        }

        return length;
    }

    /// <summary>A length of zero marks a number that is left to <see cref="WriteRare"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Decimal13 DigitsOf(double value)
    {
        double size = Math.Abs(value);
        if (size is not (>= 1e-9 and < 1e12))
        {
            return default;
        }

        int exponent = DecimalExponent(size);
        ulong digits = (ulong)double.ConvertToIntegerNative<long>((size * Powers[Digits - 1 - exponent]) + 0.5);
        ulong head = digits / 100_000;
        ulong firstEight = Spread((uint)head);
        ulong lastFive = Spread((uint)(digits - (head * 100_000)) * 1000);
        return new(firstEight, lastFive, lastFive != 0 ? 8 + BytesInUse(lastFive) : BytesInUse(firstEight), exponent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Write(double value, in Decimal13 digits, Span<byte> text)
    {
        (ulong firstEight, ulong lastFive, int length, int exponent) = digits;
        if (length == 0)
        {
            return WriteRare(value, text);
        }

        // "0.000…" is laid down first, and the digits are written over it.
        int start = value < 0 ? 1 : 0;
        text[0] = (byte)'-';
        BinaryPrimitives.WriteUInt64LittleEndian(text[start..], ZeroPointZeros);
        BinaryPrimitives.WriteUInt64LittleEndian(text[(start + 8)..], Zeros);
        int at = start + (exponent < 0 ? 1 - exponent : 0);
        BinaryPrimitives.WriteUInt64LittleEndian(text[at..], firstEight | Zeros);
        BinaryPrimitives.WriteUInt64LittleEndian(text[(at + 8)..], lastFive | Zeros);
        if (exponent < 0 || length <= exponent + 1)
        {
            return at + Math.Max(length, exponent + 1);
        }

        text[(at + exponent + 1)..(at + length)].CopyTo(text[(at + exponent + 2)..]);
        text[at + exponent + 1] = (byte)'.';
        return at + length + 1;
    }

    /// <summary>Zero, NaN, which is no text at all, and the very small and large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WriteRare(double value, Span<byte> text)
    {
        if (value == 0 || double.IsNaN(value))
        {
            text[0] = (byte)'0';
            return value == 0 ? 1 : 0;
        }

        string infinity = value > 0 ? "Inf" : "-Inf";
        return System.Text.Encoding.ASCII.GetBytes(
            double.IsFinite(value) ? value.ToString("g13", CultureInfo.InvariantCulture) : infinity,
            text
        );
    }

    /// <summary>
    /// From the binary exponent, the decimal one is known to within one. A sign bit settles it, as a branch would be
    /// unpredictable.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DecimalExponent(double size)
    {
        // 78913 / 2^18 is log10(2).
        int binaryExponent = (int)(BitConverter.DoubleToInt64Bits(size) >> 52) - 1023;
        int lowGuess = (binaryExponent * 78913) >> 18;
        double roomBelowNextDigit = 9_999_999_999_999.499 - (size * Powers[Digits - 1 - lowGuess]);
        return lowGuess + (int)(BitConverter.DoubleToUInt64Bits(roomBelowNextDigit) >> 63);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BytesInUse(ulong spread) => 8 - (BitOperations.LeadingZeroCount(spread) >> 3);

    /// <summary>
    /// The eight decimal digits of a number, one to a byte with the first lowest: halved, quartered and split inside
    /// one register.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(uint number)
    {
        ulong halves = (number / 10_000) | ((ulong)(number % 10_000) << 32);
        ulong hundreds = ((halves * 10_486) >> 20) & 0x0000007F0000007F;
        ulong pairs = hundreds | ((halves - (hundreds * 100)) << 16);
        ulong tens = ((pairs * 103) >> 10) & 0x000F000F000F000F;
        return tens | ((pairs - (tens * 10)) << 8);
    }

    /// <summary>Thirteen digits, one to a byte; how many are left without the trailing zeros; and the power of ten of the first.</summary>
    private readonly record struct Decimal13(ulong FirstEight, ulong LastFive, int Length, int Exponent);
}
