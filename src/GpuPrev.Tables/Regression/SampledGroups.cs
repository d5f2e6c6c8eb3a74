using GpuPrev.Regression;

namespace GpuPrev.Tables;

/// <summary>
/// With no census, the sample's own groups are the population. That suits all of a country's districts, and not a few of its
/// villages, for which the limits would be too narrow.
/// </summary>
internal static class SampledGroups
{
    public static NoticeList Notices(
        FormulaTerm[] terms,
        ModelColumn[] columns,
        RegressionOptions options,
        TableReader table
    )
    {
        Notice? NoticeOf(FormulaTerm term)
        {
            ModelColumn[] own = Array.FindAll(columns, column => term.Columns.Contains(column.Name));
            LabelColumn[] addedUp =
            [
                .. own.Where(column => !options.By.Contains(column.Name)).Select(column => column.Labels),
            ];
            if (
                addedUp.Length == 0
                || own.Aggregate(1.0, (count, column) => count * column.Labels.Labels.Count) < GroupsTerm.FewestClusters
                || Array.Exists(addedUp, labels => table.Headings.IsUndoubted(labels.Column, table.Input))
            )
            {
                return null;
            }

            LabelColumn? clusters = Array.Find(addedUp, labels => NamesClusters(labels.Heading));
            var ifSampled = new Alternative(
                "they are a sample of many",
                Setting("cluster", string.Join(',', term.Columns))
            );
            return Notice.DoubtIf(
                clusters is not null,
                NoticeCode.OnlySampledGroups,
                $"the limits are for the sample's own groups of {term.Name} only; {ifSampled}; {table.Headings.NoDoubt((clusters ?? addedUp[0]).Column, "they are all")}",
                ("column", term.Name)
            );
        }

        return NoticeList.Of([
            .. terms.Where(term => term.Syntax == GroupsTerm.Syntax && !term.IsOf(options.Clusters)).Select(NoticeOf),
        ]);
    }

    private static bool NamesClusters(string heading) =>
        DesignNames.NamesSamplingUnits(heading)
        || DesignNames.NamesClusters(heading)
        || DesignNames.NamesPlaces(heading);
}
