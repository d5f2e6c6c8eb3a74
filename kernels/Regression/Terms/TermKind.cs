namespace GpuPrev.Kernels.Regression;

/// <summary>How a term's effects depend on each other.</summary>
internal enum TermKind
{
    /// <summary>Not at all, as for slopes.</summary>
    Plain,

    /// <summary>Only through their mean: see <see cref="Regression.Groups"/>.</summary>
    Groups,

    /// <summary>As neighbours in a graph, of times or of areas: see <see cref="Regression.Field"/>.</summary>
    Field,
}
