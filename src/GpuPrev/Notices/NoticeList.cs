using System.Collections;
using System.Runtime.CompilerServices;

namespace GpuPrev;

/// <summary>A result's notices, each once. Its status and its note follow from them.</summary>
[CollectionBuilder(typeof(NoticeList), nameof(Create))]
internal sealed class NoticeList : IEnumerable<Notice>, IEquatable<NoticeList>
{
    private static readonly NoticeList Empty = new([]);

    private readonly Notice[] _notices;

    private NoticeList(Notice[] notices)
    {
        _notices = notices;
        foreach (Notice notice in notices)
        {
            Status = notice.Status.Rank() > Status.Rank() ? notice.Status : Status;
            HasDoubt |= notice.Status == Status.Doubtful;
        }
    }

    /// <summary>The most severe of theirs.</summary>
    public Status Status { get; }

    /// <summary>Whether any is a doubt, even under a more severe status.</summary>
    public bool HasDoubt { get; }

    public int Count => _notices.Length;

    public bool IsEmpty => _notices.Length == 0;

    /// <summary>Their words, with the reasons for a status before the remarks. Null if there is none.</summary>
    public Message? Message =>
        _notices switch
        {
            [] => null,
            [var only] => only.Message,
            _ => Message.Join("; ", _notices.OrderBy(each => each.Status == Status.Ok).Select(each => each.Message)),
        };

    public string? Note => Message?.ToString();

    public string[] Texts => Array.ConvertAll(_notices, notice => notice.Text);

    public static NoticeList Create(ReadOnlySpan<Notice> notices) => Of(notices!);

    /// <summary>A null stands for a check that found nothing.</summary>
    public static NoticeList Of(params ReadOnlySpan<Notice?> notices)
    {
        List<Notice>? found = null;
        foreach (Notice? notice in notices)
        {
            if (notice is not null && found?.Contains(notice) != true)
            {
                (found ??= []).Add(notice);
            }
        }

        return found is null ? Empty : new([.. found]);
    }

    public NoticeList OnLine(long line) => [.. _notices.Select(notice => notice.OnLine(line))];

    public bool Has(NoticeCode code) => Array.Exists(_notices, notice => notice.Code == code);

    public NoticeList With(params ReadOnlySpan<Notice?> more) => With(Of(more));

    public NoticeList With(NoticeList more) =>
        (IsEmpty, more.IsEmpty) switch
        {
            (_, true) => this,
            (true, _) => more,
            _ => Of([.. _notices, .. more._notices]),
        };

    /// <summary>For gathering those of many rows: one of each code and status stands for the rest.</summary>
    public NoticeList WithNewKinds(NoticeList more)
    {
        NoticeList gathered = this;
        foreach (Notice notice in more._notices)
        {
            gathered = gathered.HasKindOf(notice) ? gathered : gathered.With(notice);
        }

        return gathered;
    }

    public NoticeList Prefixed(string prefix) => [.. _notices.Select(notice => notice.Prefixed(prefix))];

    public IEnumerator<Notice> GetEnumerator() => _notices.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public bool Equals(NoticeList? other) => other is not null && _notices.SequenceEqual(other._notices);

    public override bool Equals(object? obj) => Equals(obj as NoticeList);

    public override int GetHashCode() => HashCode.Combine(Status, _notices.Length);

    private bool HasKindOf(Notice notice) =>
        Array.Exists(_notices, own => own.Code == notice.Code && own.Status == notice.Status);
}
