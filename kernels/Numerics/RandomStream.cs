namespace GpuPrev.Kernels.Numerics;

/// <summary>
/// xoshiro128++ (Blackman and Vigna, 2021), started from a Threefry-4x32-20 block (Salmon and others, 2011).
/// A key and a counter therefore name a stream, and no generator state is kept between launches.
/// </summary>
internal struct RandomStream<T>(T first, T second, T third, T fourth)
    where T : unmanaged, ILane<T>
{
    public T First = first;
    public T Second = second;
    public T Third = third;
    public T Fourth = fourth;

    [MethodImpl(Inline)]
    public static T Word(int value) => T.FromBits((ulong)(long)value << 32);

    /// <summary>The word's top 23 bits as a number strictly between 0 and 1.</summary>
    [MethodImpl(Inline)]
    public static T Uniform(T word) => ((T.IsDouble ? (word >>> 41) << 29 : word >>> 9) | 1.0) - (1.0 - (1.0 / 16777216));

    /// <summary>Replaces the four words, read as a counter, with their Threefry block under the key at <paramref name="key"/>.</summary>
    [MethodImpl(Stage)]
    public void Encrypt<TMemory>(TMemory memory, int key)
        where TMemory : struct, IMemory
    {
        int k0 = memory.Integers(key), k1 = memory.Integers(key + 1), k2 = memory.Integers(key + 2), k3 = memory.Integers(key + 3);
        int k4 = 0x1BD11BDA ^ k0 ^ k1 ^ k2 ^ k3;
        T a = T.AddBits(First, Word(k0)), b = T.AddBits(Second, Word(k1)), c = T.AddBits(Third, Word(k2)), d = T.AddBits(Fourth, Word(k3));
        for (int injection = 1; injection <= 5; injection++)
        {
            if ((injection & 1) == 1)
            {
                b = T.RotateWord(b, 10) ^ (a = T.AddBits(a, b));
                d = T.RotateWord(d, 26) ^ (c = T.AddBits(c, d));
                d = T.RotateWord(d, 11) ^ (a = T.AddBits(a, d));
                b = T.RotateWord(b, 21) ^ (c = T.AddBits(c, b));
                b = T.RotateWord(b, 13) ^ (a = T.AddBits(a, b));
                d = T.RotateWord(d, 27) ^ (c = T.AddBits(c, d));
                d = T.RotateWord(d, 23) ^ (a = T.AddBits(a, d));
                b = T.RotateWord(b, 5) ^ (c = T.AddBits(c, b));
            }
            else
            {
                b = T.RotateWord(b, 6) ^ (a = T.AddBits(a, b));
                d = T.RotateWord(d, 20) ^ (c = T.AddBits(c, d));
                d = T.RotateWord(d, 17) ^ (a = T.AddBits(a, d));
                b = T.RotateWord(b, 11) ^ (c = T.AddBits(c, b));
                b = T.RotateWord(b, 25) ^ (a = T.AddBits(a, b));
                d = T.RotateWord(d, 10) ^ (c = T.AddBits(c, d));
                d = T.RotateWord(d, 18) ^ (a = T.AddBits(a, d));
                b = T.RotateWord(b, 20) ^ (c = T.AddBits(c, b));
            }

            int oldest = k0;
            k0 = k1;
            k1 = k2;
            k2 = k3;
            k3 = k4;
            k4 = oldest;
            a = T.AddBits(a, Word(k0));
            b = T.AddBits(b, Word(k1));
            c = T.AddBits(c, Word(k2));
            d = T.AddBits(d, Word(k3 + injection));
        }

        First = a;
        Second = b;
        Third = c;
        Fourth = d;
    }

    [MethodImpl(Inline)]
    public T NextWord()
    {
        T result = T.AddBits(T.RotateWord(T.AddBits(First, Fourth), 7), First);
        T third = Third ^ First;
        T fourth = Fourth ^ Second;
        Third = third ^ (Second << 9);
        Second ^= third;
        First ^= fourth;
        Fourth = T.RotateWord(fourth, 11);
        return result;
    }

    /// <summary>The next uniform number. Only the <paramref name="wanted"/> positions move on.</summary>
    [MethodImpl(Stage)]
    public T NextUniform(T wanted)
    {
        T first = First, second = Second, third = Third, fourth = Fourth;
        T word = NextWord();
        First = T.Select(wanted, First, first);
        Second = T.Select(wanted, Second, second);
        Third = T.Select(wanted, Third, third);
        Fourth = T.Select(wanted, Fourth, fourth);
        return Uniform(word);
    }
}
