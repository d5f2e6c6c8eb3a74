using System.Runtime.CompilerServices;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Remembers what each text of a column was found to mean. Most labels are short: those are packed into a number, and
/// found in one step, without the comparer that a dictionary calls twice.
/// </summary>
internal sealed class TextMemory<TValue>
{
    private const int SlotBits = 10;

    /// <summary>Seven ASCII characters and their count fit in 64 bits.</summary>
    private const int LongestPacked = 7;

    private readonly Dictionary<string, TValue>.AlternateLookup<ReadOnlySpan<char>> _all = new Dictionary<
        string,
        TValue
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>It is made at the first repeat, since many columns are read only once.</summary>
    private (ulong Packed, TValue Value)[]? _recent;

    public Dictionary<string, TValue> All => _all.Dictionary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ReadOnlySpan<char> text, out TValue value)
    {
        ulong packed = Pack(text);
        if (packed != 0 && _recent is not null && _recent[SlotOf(packed)].Packed == packed)
        {
            value = _recent[SlotOf(packed)].Value;
            return true;
        }

        return TryGetSlowly(text, packed, out value);
    }

    /// <summary>A text is added once.</summary>
    public TValue Add(ReadOnlySpan<char> text, TValue value) => _all[text] = value;

    /// <summary>Zero if it does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Pack(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestPacked)
        {
            return 0;
        }

        ulong packed = (ulong)text.Length + 1;
        int allBits = 0;
        foreach (char letter in text)
        {
            packed = (packed << 8) | letter;
            allBits |= letter;
        }

        return allBits <= byte.MaxValue ? packed : 0;
    }

    /// <summary>Fibonacci hashing.</summary>
    private static int SlotOf(ulong packed) => (int)((packed * 0x9E3779B97F4A7C15) >> (64 - SlotBits));

    private bool TryGetSlowly(ReadOnlySpan<char> text, ulong packed, out TValue value)
    {
        bool isKnown = _all.TryGetValue(text, out value!);
        if (isKnown && packed != 0)
        {
            _recent ??= new (ulong, TValue)[1 << SlotBits];
            _recent[SlotOf(packed)] = (packed, value);
        }

        return isKnown;
    }
}
