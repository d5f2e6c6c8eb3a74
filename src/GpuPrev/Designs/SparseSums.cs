namespace GpuPrev.Designs;

/// <summary>Many sums, of which few are used at a time. Clearing them costs only as much as filling them did.</summary>
internal sealed class SparseSums(int length)
{
    private readonly double[] _sums = new double[length];
    private readonly bool[] _isUsed = new bool[length];

    /// <summary>The places that have been added to.</summary>
    public List<int> Places { get; } = [];

    public double this[int place] => _sums[place];

    public void Add(int place, double amount)
    {
        if (!_isUsed[place])
        {
            _isUsed[place] = true;
            Places.Add(place);
        }

        _sums[place] += amount;
    }

    public void Clear()
    {
        foreach (int place in Places)
        {
            _sums[place] = 0;
            _isUsed[place] = false;
        }

        Places.Clear();
    }
}
