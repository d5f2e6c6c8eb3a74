using GpuPrev.Backends;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Numerics;
using GpuPrev.Tests.Gpu;

namespace GpuPrev.Tests.Kernels;

public class NumericsTests
{
    // Random123's known answers for Threefry-4x32-20: counter, key, block.
    private static readonly uint[][] Threefry =
    [
        [0, 0, 0, 0, 0, 0, 0, 0, 0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8],
        [~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, 0x2a881696, 0x57012287, 0xf6c7446e, 0xa16a6732],
        [
            0x243f6a88,
            0x85a308d3,
            0x13198a2e,
            0x03707344,
            0xa4093822,
            0x299f31d0,
            0x082efa98,
            0xec4e6c89,
            0x59cd1dbb,
            0xb8879579,
            0x86b5d00c,
            0xac8b6d84,
        ],
    ];

    // The authors' xoshiro128++ from the state 1, 2, 3, 4.
    private static readonly uint[] Xoshiro =
    [
        641,
        1573767,
        3222811527,
        3517856514,
        836907274,
        4247214768,
        3867114732,
        1355841295,
    ];

    [Theory]
    [InlineData("128")]
    [InlineData("256")]
    [InlineData("512")]
    [InlineData("ilgpu-cpu")]
    public void The_generators_give_their_known_answers(string setup)
    {
        using Executor executor =
            setup == "ilgpu-cpu"
                ? Backends.Ilgpu.IlgpuDevices.Emulator.Open()
                : new CpuExecutor(int.Parse(setup, null));
        CheckGenerators(executor);
    }

    [FactNeeding("clang")]
    public void The_generators_give_their_known_answers_as_PTX()
    {
        using var executor = new PtxExecutor();
        CheckGenerators(executor);
    }

    [Fact]
    public void Log_and_exp_are_accurate_to_a_few_units_in_the_last_place()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 20_000; trial++)
        {
            double power = (random.NextDouble() - 0.5) * Math.Pow(1400, random.NextDouble());
            double x = Math.Exp(power);
            Assert.Equal(x, Lanes128<double>.First(Lanes128<double>.Exp(power)), x * 5e-16);
            Assert.Equal(Math.Log(x), Lanes128<double>.First(Lanes128<double>.Log(x)), Math.Abs(power) * 7e-16);
            (power, x) = ((float)(power / 10), (float)Math.Exp(power / 10));
            Assert.Equal(Math.Exp(power), Lanes128<float>.First(Lanes128<float>.Exp(power)), x * 4e-7);
            Assert.Equal(Math.Log(x), Lanes128<float>.First(Lanes128<float>.Log(x)), (Math.Abs(power) * 3e-7) + 1e-12);
        }
    }

    [Theory]
    [InlineData(0.001, 0.001)]
    [InlineData(0.14, 0.55)]
    [InlineData(1, 1)]
    [InlineData(7.9, 8.1)]
    [InlineData(300, 2700)]
    public void The_Beta_function_agrees_with_MathNet(double a, double b) =>
        Assert.Equal(MathNet.Numerics.SpecialFunctions.BetaLn(a, b), Scalar.LogBeta(a, b), 1e-13 * (10 + a + b));

    private static void CheckGenerators(Executor executor)
    {
        foreach (
            var (known, precision) in Threefry.SelectMany(known =>
                Enum.GetValues<Precision>().Select(precision => (known, precision))
            )
        )
        {
            executor.Reserve(12 * 16, 12 * 16, 8);
            executor.Write<int>(0, [.. known[..8].Select(word => (int)word)]);
            executor.Launch(new GeneratorKernel(16), 16, precision);
            double[] doubles = new double[12 * 16];
            float[] singles = new float[12 * 16];
            executor.Read<double>(0, doubles);
            executor.Read<float>(0, singles);
            var words =
                precision == Precision.Double
                    ? doubles.Select(word => (uint)(BitConverter.DoubleToUInt64Bits(word) >> 32))
                    : singles.Select(BitConverter.SingleToUInt32Bits);
            Assert.Equal(known[8..].Concat(Xoshiro).SelectMany(word => Enumerable.Repeat(word, 16)), words);
        }
    }

    internal readonly struct GeneratorKernel(int stride) : IVectorKernel
    {
        public void Run<T, TMemory>(TMemory memory, int index)
            where T : unmanaged, ILane<T>
            where TMemory : struct, IMemory
        {
            var block = new RandomStream<T>(
                RandomStream<T>.Word(memory.Integers(0)),
                RandomStream<T>.Word(memory.Integers(1)),
                RandomStream<T>.Word(memory.Integers(2)),
                RandomStream<T>.Word(memory.Integers(3))
            );
            block.Encrypt(memory, 4);
            T.Store(memory, index, block.First);
            T.Store(memory, index + stride, block.Second);
            T.Store(memory, index + (2 * stride), block.Third);
            T.Store(memory, index + (3 * stride), block.Fourth);
            var stream = new RandomStream<T>(
                RandomStream<T>.Word(1),
                RandomStream<T>.Word(2),
                RandomStream<T>.Word(3),
                RandomStream<T>.Word(4)
            );
            for (int word = 4; word < 12; word++)
            {
                T.Store(memory, index + (word * stride), stream.NextWord());
            }
        }
    }
}
