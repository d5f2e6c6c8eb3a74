namespace GpuPrev.Regression;

/// <summary>
/// How nested groups follow their parents, near one typical point. A group with the information D and the prior precision π makes
/// up for the share t = D / (D + π) of a change in its parents, and leaves them the information D (1 - t).
/// </summary>
internal sealed class LocalNesting
{
    private readonly Nesting _nesting;
    private readonly Dictionary<Block, double> _priorPrecisions;

    /// <summary>By output, D and t.</summary>
    private readonly double[] _information;

    private readonly double[] _shares;

    /// <param name="coordinates">The cells.</param>
    /// <param name="cellInformation">What each says about its logit.</param>
    /// <param name="typical">The point.</param>
    public LocalNesting(Coordinates coordinates, double[] cellInformation, double[] typical)
    {
        _nesting = coordinates.Nesting;
        _priorPrecisions = _nesting.Groups.ToDictionary(
            block => block,
            block => Math.Exp(-2 * typical[coordinates.Layout.LogDeviations + coordinates.NumberOf(block.Term!)])
        );
        _information = new double[typical.Length];
        _shares = new double[typical.Length];

        foreach (Block block in _nesting.Groups)
        {
            foreach ((CodedCell cell, double information) in coordinates.Cells.Zip(cellInformation))
            {
                _information[cell.Entries[block.Place].Effect] += information;
            }
        }

        foreach (Block block in _nesting.Groups)
        {
            foreach (int group in block.Effects)
            {
                _shares[group] = _information[group] / (_information[group] + _priorPrecisions[block]);
                foreach (int parent in _nesting.ParentsOf(block, group))
                {
                    _information[parent] -= _shares[group] * _information[group];
                }
            }
        }
    }

    /// <summary>Turns the derivatives by a cell's effects into those by effects whose groups follow them.</summary>
    public void Follow(Span<Entry> derivatives)
    {
        foreach (Block block in _nesting.Groups)
        {
            (int group, double byGroup) = derivatives[block.Place];
            foreach (Block parent in block.Parents)
            {
                ref Entry byParent = ref derivatives[parent.Place];
                byParent = byParent with { Value = byParent.Value - (_shares[group] * byGroup) };
            }
        }
    }

    /// <summary>For each nested group, its prior's precision and its effect's derivatives.</summary>
    public IEnumerable<(int Group, double Precision, Entry[] Derivatives)> Priors() =>
        _nesting.Groups.SelectMany(
            block => block.Effects,
            (block, group) =>
            {
                Entry[] derivatives = Array.ConvertAll(_nesting.EntriesOf(group), entry =>
                    entry with
                    {
                        Value = entry.Effect == group ? 1 : 0,
                    }
                );
                Follow(derivatives);
                return (group, _priorPrecisions[block], derivatives);
            }
        );

    /// <summary>Adds to each group's move what follows from its parents'.</summary>
    public void ToEffects(Block block, double[] moves) =>
        Array.ForEach(block.Effects, group => moves[group] -= _shares[group] * _nesting.OfParents(block, group, moves));

    /// <summary>Some effects, each with the weighted mean of the groups that are nested in it.</summary>
    public double[] WithGroups(double[] effects)
    {
        double[] sums = [.. effects];
        foreach (Block block in _nesting.Groups)
        {
            double WeightOf(int group) => _information[group] * (1 - _shares[group]);

            foreach (Block parent in block.Parents.Except(block.Parents.SelectMany(parent => parent.Parents)))
            {
                foreach (
                    IGrouping<int, int> groups in block.Effects.GroupBy(group =>
                        _nesting.EntriesOf(group)[parent.Place].Effect
                    )
                )
                {
                    sums[groups.Key] +=
                        groups.Sum(group => WeightOf(group) * sums[group])
                        / Math.Max(groups.Sum(WeightOf), double.Epsilon);
                }
            }
        }

        return sums;
    }
}
