using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;

namespace GpuPrev.Benchmarks;

/// <summary>A lane that does another's work, and adds the AVX2 instructions that each operation takes to <see cref="PortCounts"/>.</summary>
internal readonly struct CountingLane<T>(T inner) : ILane<CountingLane<T>>
    where T : unmanaged, ILane<T>
{
    private readonly T _inner = inner;

    public static int Count => T.Count;

    public static bool IsDouble => T.IsDouble;

    public static CountingLane<T> Positions => new(T.Positions);

    public static implicit operator CountingLane<T>(double value) => new(value);

    public static CountingLane<T> operator +(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Add, left._inner + right._inner);

    public static CountingLane<T> operator -(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Add, left._inner - right._inner);

    public static CountingLane<T> operator *(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Multiply, left._inner * right._inner);

    public static CountingLane<T> operator /(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Divide, left._inner / right._inner);

    public static CountingLane<T> operator &(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, left._inner & right._inner);

    public static CountingLane<T> operator |(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, left._inner | right._inner);

    public static CountingLane<T> operator ^(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, left._inner ^ right._inner);

    public static CountingLane<T> operator <(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, left._inner < right._inner);

    public static CountingLane<T> operator >(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, left._inner > right._inner);

    public static CountingLane<T> operator <=(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, left._inner <= right._inner);

    public static CountingLane<T> operator >=(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, left._inner >= right._inner);

    public static CountingLane<T> operator -(CountingLane<T> value) => On(Port.Other, -value._inner);

    public static CountingLane<T> operator <<(CountingLane<T> value, int count) =>
        On(Port.Other, value._inner << count);

    public static CountingLane<T> operator >>>(CountingLane<T> value, int count) =>
        On(Port.Other, value._inner >>> count);

    public static CountingLane<T> FromInteger(int value) => new(T.FromInteger(value));

    public static CountingLane<T> AndNot(CountingLane<T> mask, CountingLane<T> excluded) =>
        On(Port.Other, T.AndNot(mask._inner, excluded._inner));

    public static CountingLane<T> Select(CountingLane<T> mask, CountingLane<T> whenTrue, CountingLane<T> whenFalse) =>
        On(Port.Multiply, T.Select(mask._inner, whenTrue._inner, whenFalse._inner));

    public static bool Any(CountingLane<T> mask) => T.Any(On(Port.Other, mask._inner)._inner);

    public static CountingLane<T> MultiplyAdd(CountingLane<T> left, CountingLane<T> right, CountingLane<T> addend) =>
        On(Port.Multiply, T.MultiplyAdd(left._inner, right._inner, addend._inner));

    public static CountingLane<T> Min(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, T.Min(left._inner, right._inner));

    public static CountingLane<T> Max(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, T.Max(left._inner, right._inner));

    public static CountingLane<T> AddBits(CountingLane<T> left, CountingLane<T> right) =>
        On(Port.Other, T.AddBits(left._inner, right._inner));

    public static CountingLane<T> Abs(CountingLane<T> value) => On(Port.Other, T.Abs(value._inner));

    public static CountingLane<T> Sqrt(CountingLane<T> value) => On(Port.Divide, T.Sqrt(value._inner));

    public static CountingLane<T> Floor(CountingLane<T> value) => On(Port.Add, T.Floor(value._inner));

    public static CountingLane<T> Log(CountingLane<T> value) =>
        IsDouble ? Elementary.DoubleLog(value) : Elementary.SingleLog(value);

    public static CountingLane<T> Exp(CountingLane<T> value) =>
        IsDouble ? Elementary.DoubleExp(value) : Elementary.SingleExp(value);

    public static CountingLane<T> FromBits(ulong bits) => new(T.FromBits(bits));

    public static CountingLane<T> WordsFrom(int first) => On(Port.Other, T.WordsFrom(first));

    public static CountingLane<T> RotateWord(CountingLane<T> word, [ConstantExpected] byte count) =>
        On(Port.Other, T.RotateWord(word._inner, count), instructions: 3);

    public static CountingLane<T> Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => On(Port.Load, T.Load(memory, offset));

    public static void Store<TMemory>(TMemory memory, int offset, CountingLane<T> value)
        where TMemory : struct, IMemory => T.Store(memory, offset, On(Port.Store, value._inner)._inner);

    public static CountingLane<T> Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => On(Port.Load, T.Broadcast(memory, offset));

    public static void Tally<TMemory>(TMemory memory, int histogram, CountingLane<T> bin)
        where TMemory : struct, IMemory =>
        T.Tally(memory, histogram, On(Port.Other, bin._inner, instructions: 6)._inner);

    public static double First(CountingLane<T> value) => T.First(value._inner);

    /// <summary>Eight loads, and nineteen instructions to make their offsets and to transpose them.</summary>
    public static Four<CountingLane<T>> Lookup<TMemory>(TMemory memory, int table, CountingLane<T> entry)
        where TMemory : struct, IMemory
    {
        On(Port.Load, entry._inner, instructions: 8);
        Four<T> fields = T.Lookup(memory, table, On(Port.Other, entry._inner, instructions: 19)._inner);
        return new()
        {
            First = new(fields.First),
            Second = new(fields.Second),
            Third = new(fields.Third),
            Fourth = new(fields.Fourth),
        };
    }

    private static CountingLane<T> On(Port port, T result, int instructions = 1)
    {
        const int VectorBytes = 32;
        PortCounts.Current.Add(port, instructions * Unsafe.SizeOf<T>() / VectorBytes);
        return new(result);
    }
}
