using System.Diagnostics.CodeAnalysis;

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
    public static T Uniform(T word)
    {
        // With the bits as its mantissa, a number lies from 1 to 2. It is then moved down by 1, and up by half a step.
        T mantissa = T.IsDouble ? (word >>> 41) << 29 : word >>> 9;
        return (mantissa | 1.0) - (1.0 - (1.0 / 16777216));
    }

    /// <summary>
    /// Replaces the four words, read as a counter, with their Threefry block under the key at <paramref name="key"/>.
    /// </summary>
    [MethodImpl(Stage)]
    public void Encrypt<TMemory>(TMemory memory, int key)
        where TMemory : struct, IMemory
    {
        int key0 = memory.Integers(key);
        int key1 = memory.Integers(key + 1);
        int key2 = memory.Integers(key + 2);
        int key3 = memory.Integers(key + 3);
        int key4 = 0x1BD11BDA ^ key0 ^ key1 ^ key2 ^ key3;
        T a = T.AddBits(First, Word(key0));
        T b = T.AddBits(Second, Word(key1));
        T c = T.AddBits(Third, Word(key2));
        T d = T.AddBits(Fourth, Word(key3));
        for (int injection = 1; injection <= 5; injection++)
        {
            if ((injection & 1) == 1)
            {
                Mix(ref a, ref b, 10);
                Mix(ref c, ref d, 26);
                Mix(ref a, ref d, 11);
                Mix(ref c, ref b, 21);
                Mix(ref a, ref b, 13);
                Mix(ref c, ref d, 27);
                Mix(ref a, ref d, 23);
                Mix(ref c, ref b, 5);
            }
            else
            {
                Mix(ref a, ref b, 6);
                Mix(ref c, ref d, 20);
                Mix(ref a, ref d, 17);
                Mix(ref c, ref b, 11);
                Mix(ref a, ref b, 25);
                Mix(ref c, ref d, 10);
                Mix(ref a, ref d, 18);
                Mix(ref c, ref b, 20);
            }

            int oldest = key0;
            key0 = key1;
            key1 = key2;
            key2 = key3;
            key3 = key4;
            key4 = oldest;
            a = T.AddBits(a, Word(key0));
            b = T.AddBits(b, Word(key1));
            c = T.AddBits(c, Word(key2));
            d = T.AddBits(d, Word(key3 + injection));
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
        T first = First;
        T second = Second;
        T third = Third;
        T fourth = Fourth;
        T word = NextWord();
        First = T.Select(wanted, First, first);
        Second = T.Select(wanted, Second, second);
        Third = T.Select(wanted, Third, third);
        Fourth = T.Select(wanted, Fourth, fourth);
        return Uniform(word);
    }

    /// <summary>Threefry's mix of two words: add, rotate, exclusive or.</summary>
    [MethodImpl(Inline)]
    private static void Mix(ref T sum, ref T other, [ConstantExpected] byte rotation)
    {
        sum = T.AddBits(sum, other);
        other = T.RotateWord(other, rotation) ^ sum;
    }
}
