using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Pools;

namespace GpuPrev.Kernels.Posterior;

/// <summary>Runs the planned batches of independence Metropolis-Hastings. One index per row and chain.</summary>
/// <param name="layout">The rows.</param>
/// <param name="keptChains">How many chains write each step's prevalence, Se and Sp, for a batch of one row.</param>
internal readonly struct ChainKernel(PosteriorLayout layout, int keptChains) : IVectorKernel, IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index >> layout.ChainsLog2;
        int number = index & (layout.Chains - 1);
        int control = PosteriorLayout.ControlOf(row);
        int table = layout.TableOf(row);
        int first = memory.Integers(control + Control.NextBatch);
        int end = first + memory.Integers(control + Control.BatchesToRun);
        if (first == end)
        {
            return;
        }

        int length = memory.Integers(control + Control.BatchLength);
        int firstKept = memory.Integers(control + Control.FirstKeptBatch);
        bool isPooled = memory.Integers(control + Control.IsPooled) != 0;
        bool mixesParameterisations = memory.Integers(control + Control.MixesParameterisations) != 0;
        int poolTerms = memory.Integers(control + Control.PoolTerms);
        int state = layout.ChainState(row) + number;
        int draws = layout.Draws + number;
        Chain<T> chain = first == 0 ? Chain<T>.Start() : Chain<T>.Load(memory, state, layout.Chains);
        Proposal<T> local = default;

        // The chains start in cells 1, 3 and so on to 31, so from beyond four standard deviations on either side.
        T startCell = T.Floor(RandomStream<T>.Uniform(T.WordsFrom(number) << 28) * Table.Cells) + 1.0;
        for (int batch = first; batch < end; batch++)
        {
            var random = new RandomStream<T>(T.WordsFrom(number), RandomStream<T>.Word(batch), 0.0, 0.0);
            random.Encrypt(memory, control + Control.Key);
            chain.OpenBatch(batch == firstKept);
            for (int step = 0; step < length; step += memory.TileLength)
            {
                Drawing<T>.PickCells(memory, ref local, table, ref random, batch == 0 && step == 0, startCell);
                Drawing<T>.PlacePrevalences(memory, ref local, table);
                Drawing<T>.FindLogistics(memory, ref local, table);
                Drawing<T>.DrawLogits(memory, ref local);
                Drawing<T>.FinishLogits(memory, ref local);
                Drawing<T>.TakeOdds(memory, ref local);

                Weighing<T>.WeighPrevalences(memory, ref local, table);
                if (isPooled)
                {
                    Weighing<T>.Pool(memory, ref local, table);
                }

                Weighing<T>.WeighLogits(memory, ref local, table, isFirst: true);
                Weighing<T>.WeighLogits(memory, ref local, table, isFirst: false);
                Weighing<T>.Solve(memory, ref local, table);
                Weighing<T>.WeighSolved(memory, ref local, table);
                if (mixesParameterisations)
                {
                    Weighing<T>.MixParameterisations(memory, ref local, table);
                }

                if (poolTerms > 0)
                {
                    PoolWeighing<T>.Weigh(memory, ref local, table, poolTerms);
                }

                chain.Advance(memory, ref local, table);
                if (batch >= firstKept)
                {
                    Chain<T>.Tally(memory, ref local, layout.Histogram(row));
                }

                if (number < keptChains)
                {
                    chain.WriteDraws(memory, ref local, table, draws, keptChains);
                    draws += DrawField.Count * keptChains * memory.TileLength;
                }
            }

            chain.CloseBatch();
            int kept = batch + 1 - firstKept;
            if (kept > 0 && (kept & (kept - 1)) == 0)
            {
                chain.Mark(memory, state + (ChainField.MarkAfter(kept) * layout.Chains), layout.Chains);
            }
        }

        chain.Store(memory, state, layout.Chains);
    }
}
