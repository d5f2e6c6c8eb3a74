namespace GpuPrev.Tables.Reading;

/// <summary>What the reading of a table has found that touches all of its results. Every step shares one.</summary>
internal sealed class TableNotices
{
    public NoticeList All { get; private set; } = [];

    public void Add(params ReadOnlySpan<Notice?> notices) => All = All.With(notices);
}
