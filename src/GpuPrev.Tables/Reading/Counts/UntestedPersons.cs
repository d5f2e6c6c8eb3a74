namespace GpuPrev.Tables.Reading;

/// <summary>
/// Notices when the column that was taken for the number tested has many who are neither positive nor negative.
/// </summary>
internal static class UntestedPersons
{
    /// <summary>A few results are often inconclusive.</summary>
    private const double UsualShare = 0.05;

    /// <exception cref="UsageException">Its name does not say that they were tested.</exception>
    public static Notice? Check(ColumnChoice choice)
    {
        string[] names = choice.Headings.Names;
        bool HoldsNegatives(int column) => ColumnNames.Fit(Role.Negative, names[column]) >= NameFit.Plain;
        if (
            choice.Request.IsChosen(Role.Tested)
            || choice.ColumnOf(Role.Positive) is not { } positive
            || choice.ColumnOf(Role.Tested) is not { } tested
            || choice.Free.Where(HoldsNegatives).ToArray() is not [var negative]
        )
        {
            return null;
        }

        (double Positive, double Negative, double Tested)[] rows =
        [
            .. choice
                .Values[positive]
                .Counts.Zip(choice.Values[negative].Counts, choice.Values[tested].Counts)
                .Where(row => double.IsFinite(row.First + row.Second + row.Third)),
        ];
        double shareWithout = 1 - (rows.Sum(row => row.Positive + row.Negative) / rows.Sum(row => row.Tested));
        if (!(shareWithout > UsualShare))
        {
            return null;
        }

        long positives = (long)rows.Sum(row => row.Positive);
        string scope = choice.Values[tested].Counts.Length < ColumnValues.MostRows ? "" : " in the first rows";
        Alternative[] readings =
        [
            new("they have no result", choice.Headings.Choosing(Role.Negative, negative))
            {
                Outcome = new Counts(positives, positives + (long)rows.Sum(row => row.Negative)).InWords() + scope,
            },
            new("they count as negative", choice.Headings.Choosing(Role.Tested, tested))
            {
                Outcome = new Counts(positives, (long)rows.Sum(row => row.Tested)).InWords() + scope,
            },
        ];
        string doubt = Text.Of(
            $"{shareWithout:0%} of {choice.Headings.Describe(tested)} are neither positive nor negative"
        );
        return ColumnNames.Fit(Role.Tested, names[tested]) < NameFit.Likely
            ? throw UsageException.Asking(doubt, readings)
            : Notice.Doubt(
                NoticeCode.UntestedCounted,
                $"{doubt}, and are counted as negative; {readings[0]}; {readings[1]}",
                ("share", shareWithout)
            );
    }
}
