using System.Runtime.ExceptionServices;

namespace GpuPrev.Backends;

/// <summary>
/// Threads fill slots, work on them side by side, and drain them in order. Memory is bounded by a few slots per thread.
/// </summary>
/// <param name="create">Makes a slot.</param>
/// <param name="fill">Loads a slot, one thread at a time; false when the input has ended.</param>
/// <param name="work">Runs in parallel, and is told its thread's number.</param>
/// <param name="drain">Runs one thread at a time, in the order of filling.</param>
internal sealed class OrderedPipeline<TSlot>(
    Func<TSlot> create,
    Func<TSlot, bool> fill,
    Action<int, TSlot> work,
    Action<TSlot> drain
)
    where TSlot : class
{
    /// <summary>Spare slots let a thread run ahead of a slow one instead of waiting for it.</summary>
    private const int SlotsPerThread = 3;

    private readonly Lock _input = new();
    private readonly object _state = new();
    private readonly Stack<TSlot> _free = [];
    private readonly Dictionary<long, TSlot> _finished = [];
    private int _spare;
    private long _filled;
    private long _drained;
    private bool _hasEnded;
    private ExceptionDispatchInfo? _failure;

    /// <summary>The caller's thread is one of the <paramref name="threads"/>.</summary>
    public void Run(int threads, CancellationToken cancellation)
    {
        _spare = SlotsPerThread * Math.Max(threads, 1);
        var helpers = new List<Thread>();
        for (int number = 1; number < threads; number++)
        {
            int own = number;
            helpers.Add(new(() => Serve(own, cancellation)) { IsBackground = true });
            helpers[^1].Start();
        }

        Serve(0, cancellation);
        helpers.ForEach(helper => helper.Join());
        _failure?.Throw();
    }

    private void Serve(int thread, CancellationToken cancellation)
    {
        try
        {
            while (Take() is { } slot && Fill(slot) is >= 0 and var ticket)
            {
                cancellation.ThrowIfCancellationRequested();
                work(thread, slot);
                Finish(ticket, slot);
            }
        }
        catch (Exception error)
        {
            lock (_state)
            {
                _failure ??= ExceptionDispatchInfo.Capture(error);
                Monitor.PulseAll(_state);
            }
        }
    }

    private TSlot? Take()
    {
        lock (_state)
        {
            while (_failure is null && _spare == 0)
            {
                Monitor.Wait(_state);
            }

            _spare--;
            if (_failure is not null)
            {
                return null;
            }

            return _free.TryPop(out TSlot? slot) ? slot : create();
        }
    }

    /// <summary>The slot's place in the order, or -1 at the end.</summary>
    private long Fill(TSlot slot)
    {
        lock (_input)
        {
            // Set first, so that input which has thrown is not read again.
            bool hadEnded = _hasEnded;
            _hasEnded = true;
            _hasEnded = hadEnded || !fill(slot);
            return _hasEnded ? -1 : _filled++;
        }
    }

    /// <summary>The thread that holds the next slot in order drains it, and any that are waiting behind it.</summary>
    private void Finish(long ticket, TSlot slot)
    {
        lock (_state)
        {
            if (ticket != _drained || _failure is not null)
            {
                _finished[ticket] = slot;
                return;
            }
        }

        for (TSlot? next = slot; next is not null; )
        {
            drain(next);
            lock (_state)
            {
                _free.Push(next);
                _spare++;
                _finished.Remove(++_drained, out next);
                Monitor.PulseAll(_state);
            }
        }
    }
}
