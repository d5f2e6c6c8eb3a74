namespace GpuPrev.Kernels;

/// <summary>The three flat buffers that kernels work in, on the host or on a device.</summary>
internal interface IMemory
{
    /// <summary>How many items <see cref="Tile"/> holds: 1 on a GPU, where the item stays in registers.</summary>
    int TileLength { get; }

    ref double Doubles(int offset);

    ref float Singles(int offset);

    ref int Integers(int offset);

    /// <summary>Adds to an integer that other indices of the same row may be adding to.</summary>
    void Add(int offset, int amount);

    /// <summary>
    /// Scratch for a loop that is split into stages, so that a CPU overlaps independent iterations.
    /// A GPU hides latency with other threads, and gets <paramref name="local"/> back.
    /// </summary>
    ref TItem Tile<TItem>(ref TItem local, int position)
        where TItem : unmanaged;
}
