using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// Numbers as text. Printing is most of the time of a large table, so the common range has its own routine.
/// </summary>
internal static class NumberText
{
    public const int MostBytes = 40;

    /// <summary>Thirteen digits hold all that the exact methods are accurate to, and hide the noise in 0.025.</summary>
    private const int Digits = 13;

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
    public static int Write(double value, Span<byte> text) => WriteInPlace(value, text);

    /// <summary>Writes several, each followed by a separator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WriteAll(ReadOnlySpan<double> values, byte separator, Span<byte> text)
    {
        int length = 0;
        foreach (double value in values)
        {
            length += WriteInPlace(value, text.Slice(length, MostBytes));
            text[length++] = separator;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteInPlace(double value, Span<byte> text)
    {
        double size = Math.Abs(value);
        if (size is not (>= 1e-9 and < 1e12))
        {
            return WriteRare(value, text);
        }

        int exponent = DecimalExponent(size);
        Vector128<byte> digits = Spread(
            (ulong)double.ConvertToIntegerNative<long>((size * Powers[Digits - 1 - exponent]) + 0.5)
        );
        int length =
            1
            + BitOperations.Log2(
                Vector128.GreaterThan(digits.AsSByte(), Vector128<sbyte>.Zero).ExtractMostSignificantBits()
            );
        Vector128<byte> letters = digits | Vector128.Create((byte)'0');

        // "0.000…" is laid down first, and the digits are written over it.
        int start = value < 0 ? 1 : 0;
        text[0] = (byte)'-';
        Vector128.Create("0.00000000000000"u8).CopyTo(text[start..]);
        if (exponent < 0)
        {
            letters.CopyTo(text[(start + 1 - exponent)..]);
            return start + 1 - exponent + length;
        }

        // The digits are written twice, so that those after the point stand one place on.
        int whole = exponent + 1;
        letters.CopyTo(text[start..]);
        text[start + whole] = (byte)'.';
        Vector128
            .ShuffleNative(
                letters,
                (Vector128<byte>.Indices + Vector128.Create((byte)whole)) & Vector128.Create((byte)15)
            )
            .CopyTo(text[(start + whole + 1)..]);
        return start + (length > whole ? length + 1 : whole);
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

    /// <summary>
    /// Thirteen decimal digits and three zeros, one to a byte: split in fours, and then in twos and ones all at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Spread(ulong number)
    {
        ulong firstFour = number / 1_000_000_000;
        ulong firstEight = number / 100_000;
        ulong firstTwelve = number / 10;
        Vector128<uint> fours = Vector128
            .Create(
                firstFour | ((firstEight - (firstFour * 10_000)) << 32),
                (firstTwelve - (firstEight * 10_000)) | ((number - (firstTwelve * 10)) * 1000 << 32)
            )
            .AsUInt32();

        // 5243 / 2^19 and 103 / 2^10 divide by 100 and by 10.
        Vector128<uint> hundreds = (fours * 5243) >>> 19;
        Vector128<ushort> twos = (hundreds | ((fours - (hundreds * 100)) << 16)).AsUInt16();
        Vector128<ushort> tens = (twos * 103) >>> 10;
        return (tens | ((twos - (tens * 10)) << 8)).AsByte();
    }
}
