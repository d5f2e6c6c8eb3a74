namespace GpuPrev.Tables;

/// <summary>
/// Stands in for the disk. A job whose terminal has one opens no other file, and writes its tables and report here.
/// </summary>
internal sealed class MemoryFolder
{
    public Dictionary<string, ArraySegment<byte>> Inputs { get; } = [];

    public OrderedDictionary<string, MemoryStream> Outputs { get; } = [];

    public Stream Open(string name) =>
        Inputs.TryGetValue(name, out ArraySegment<byte> bytes)
            ? new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
            : throw new UsageException($"no file named '{name}' was sent");

    public Stream Create(string name) => Outputs[name] = new();
}
