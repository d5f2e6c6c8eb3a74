namespace GpuPrev.Tables;

/// <summary>Hears what a job would show on a screen, as facts rather than as lines.</summary>
internal interface IJobWatcher
{
    /// <summary>
    /// A table's columns, and those that have roles so far. It comes before any complaint about them.
    /// </summary>
    void SeeColumns(Headings headings, IReadOnlyDictionary<string, int[]> roles);

    void SeeMessage(string message);

    /// <param name="line">Such as "12,000 rows".</param>
    /// <param name="share">How much is done, if that is known.</param>
    void SeeProgress(string line, double? share);
}
