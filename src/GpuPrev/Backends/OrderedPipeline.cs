using System.Runtime.ExceptionServices;

namespace GpuPrev.Backends;

/// <summary>Each thread fills its own slot, works on it and drains it in turn. Memory is one slot per thread, and the output keeps its order.</summary>
internal static class OrderedPipeline
{
    /// <param name="threads">How many threads; the caller's is one of them.</param>
    /// <param name="create">Makes a thread's slot.</param>
    /// <param name="fill">Loads a slot, one thread at a time; false when the input has ended.</param>
    /// <param name="work">Runs in parallel.</param>
    /// <param name="drain">Runs one thread at a time, in the order of filling.</param>
    /// <param name="cancellation">Stops the threads.</param>
    public static void Run<TSlot>(int threads, Func<int, TSlot> create, Func<TSlot, bool> fill, Action<TSlot> work, Action<TSlot> drain, CancellationToken cancellation)
    {
        var input = new Lock();
        object turn = new();
        long filled = 0, drained = 0;
        bool ended = false;
        ExceptionDispatchInfo? failure = null;

        void Serve(int number)
        {
            try
            {
                TSlot slot = create(number);
                while (Volatile.Read(ref failure) is null)
                {
                    cancellation.ThrowIfCancellationRequested();
                    long ticket;
                    lock (input)
                    {
                        // Set first, so that input which has thrown is not read again.
                        (bool hadEnded, ended) = (ended, true);
                        if (hadEnded || !fill(slot))
                        {
                            return;
                        }

                        (ended, ticket) = (false, filled++);
                    }

                    work(slot);
                    lock (turn)
                    {
                        while (drained != ticket && failure is null)
                        {
                            Monitor.Wait(turn);
                        }

                        if (failure is null)
                        {
                            drain(slot);
                            drained++;
                            Monitor.PulseAll(turn);
                        }
                    }
                }
            }
            catch (Exception error)
            {
                lock (turn)
                {
                    failure ??= ExceptionDispatchInfo.Capture(error);
                    Monitor.PulseAll(turn);
                }
            }
        }

        var helpers = new List<Thread>();
        for (int number = 1; number < threads; number++)
        {
            int own = number;
            helpers.Add(new(() => Serve(own)) { IsBackground = true });
            helpers[^1].Start();
        }

        Serve(0);
        helpers.ForEach(helper => helper.Join());
        failure?.Throw();
    }
}
