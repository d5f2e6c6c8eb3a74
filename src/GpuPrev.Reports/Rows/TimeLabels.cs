using GpuPrev.Tables.Reading;

namespace GpuPrev.Reports;

/// <summary>The labels that say when each row was, and where that lies on an axis.</summary>
internal sealed class TimeLabels
{
    private const int FewestTimes = 3;

    private readonly Dictionary<string, double> _places;

    private TimeLabels(ShownRows shown, int[] labels, Dictionary<string, double> places)
    {
        Labels = labels;
        Title = string.Join(" and ", labels.Select(label => shown.Headings[label]));
        _places = places;
    }

    /// <summary>One label, or a year and a part of it.</summary>
    public int[] Labels { get; }

    public string Title { get; }

    /// <summary>If not, they stand in the table's order.</summary>
    public bool AreUnderstood { get; private init; }

    /// <summary>What to call the last of them.</summary>
    public string Last => AreUnderstood ? "the latest time" : "the table's last time";

    public IEnumerable<(double Place, string Text)> Ticks => _places.Select(each => (each.Value, each.Key));

    /// <summary>
    /// Null if the rows are not of several times. Dates are preferred, and then whichever label has the most values.
    /// </summary>
    public static TimeLabels? Find(ShownRows shown, ShownRow[] rows)
    {
        string[] Texts(params int[] labels) => [.. rows.Select(row => TextOf(row, labels)).Distinct()];
        List<string> Words(int label) => ColumnNames.Split(shown.Headings[label]);
        bool IsNamedAsTime(int label) =>
            shown.Headings[label] == shown.Time
            || (Words(label).Exists(IsTimeWord) && !Words(label).Exists(word => word is "age" or "birth" or "alter"));

        int[] all = [.. Enumerable.Range(0, shown.Headings.Count)];
        int[] named = Array.FindAll(all, IsNamedAsTime);
        TimeLabels? Reading(
            int[] labels,
            Func<string[], Dictionary<string, double>?> place,
            bool areUnderstood = true
        ) =>
            place(Array.FindAll(Texts(labels), IsOrdinary)) is { Count: >= FewestTimes } places
                ? new(shown, labels, places) { AreUnderstood = areUnderstood }
                : null;

        int[] years = Array.FindAll(named, label =>
            Words(label).Exists(word => word is "year" or "jahr" or "annee" or "ano" or "anno" or "jaar")
        );
        TimeLabels?[] readings =
        [
            .. all.Select(label => Reading([label], texts => TimePlaces.OfDates(texts, named.Contains(label)))),
            .. years.SelectMany(
                year => named.Except([year]),
                (year, part) => Reading([year, part], TimePlaces.WithinYears)
            ),
            .. named.Select(label =>
                Reading([label], TimePlaces.OfNumbers) ?? Reading([label], TimePlaces.InOrder, areUnderstood: false)
            ),
        ];
        return readings
            .OfType<TimeLabels>()
            .OrderByDescending(each => each.AreUnderstood)
            .ThenByDescending(each => each._places.Count)
            .FirstOrDefault();
    }

    public string TextOf(ShownRow row) => TextOf(row, Labels);

    /// <summary>NaN for a row that has no time, such as a total.</summary>
    public double PlaceOf(ShownRow row) => _places.GetValueOrDefault(TextOf(row), double.NaN);

    private static string TextOf(ShownRow row, int[] labels) =>
        string.Join('-', labels.Select(label => row.Labels[label]));

    private static bool IsTimeWord(string word) =>
        Vocabulary.Times.Contains(word)
        || word
            is "day"
                or "datum"
                or "woche"
                or "kalenderwoche"
                or "kw"
                or "monat"
                or "semaine"
                or "semana"
                or "fecha"
                or "epiweek"
                or "isoweek"
                or "season";

    private static bool IsOrdinary(string text) => text.Length > 0 && TotalWords.KindOf(text) == LabelKind.Ordinary;
}
