using NetTopologySuite.Geometries;

namespace GpuPrev.Reports;

/// <summary>Tells different places that have one name from the several features of one place.</summary>
internal static class Namesakes
{
    /// <summary>The features of each name that could mean more than one place.</summary>
    /// <param name="byName">The map's features, by their keys.</param>
    public static IGrouping<string, Area>[] Among(IGrouping<string, Area>[] byName)
    {
        // Where most names are shared, the key groups the features, as a state does its counties.
        bool keyGroups = byName.Length > 1 && 2 * byName.Count(features => features.Count() > 1) > byName.Length;
        bool AreDescribedApart(IEnumerable<Area> features) => features.DistinctBy(area => area.Description).Count() > 1;
        return Array.FindAll(byName, features =>
            (!keyGroups && AreDescribedApart(features)) || LieApart([.. features])
        );
    }

    /// <summary>Islands lie within about their mainland's own size of it.</summary>
    private static bool LieApart(Area[] features)
    {
        List<Envelope> rest =
        [
            .. features.Select(area => area.Shape.EnvelopeInternal).OrderByDescending(box => box.Diameter),
        ];
        Envelope together = rest[0].Copy();
        while (rest.FindAll(box => box.Distance(together) <= together.Diameter) is [_, ..] near)
        {
            near.ForEach(together.ExpandToInclude);
            rest.RemoveAll(near.Contains);
        }

        return rest.Count > 0;
    }
}
