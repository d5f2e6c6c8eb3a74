namespace GpuPrev.Kernels.Lanes;

/// <summary>The fields of one record of a table, for each position of a lane.</summary>
internal struct Four<T>
    where T : unmanaged
{
    public T First;
    public T Second;
    public T Third;
    public T Fourth;
}
