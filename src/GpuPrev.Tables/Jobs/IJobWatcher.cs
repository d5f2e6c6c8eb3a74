namespace GpuPrev.Tables;

/// <summary>Hears what a job would show on a screen, as facts rather than as lines.</summary>
internal interface IJobWatcher
{
    /// <summary>Each new state of a table's read plan. The first comes before any complaint about its columns.</summary>
    void SeePlan(ReadPlan plan);

    void SeeNotice(Notice notice);

    /// <param name="line">Such as "12,000 rows".</param>
    /// <param name="share">How much is done, if that is known.</param>
    void SeeProgress(string line, double? share);
}
