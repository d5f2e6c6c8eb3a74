namespace GpuPrev.Tables.Reading;

/// <summary>
/// Notices when the column that was taken for the number tested has many who are neither positive nor negative.
/// </summary>
internal static class UntestedPersons
{
    /// <summary>A few results are often inconclusive.</summary>
    private const double UsualShare = 0.05;

    /// <exception cref="UsageException">Its name does not say that they were tested.</exception>
    public static void Check(ColumnChoice choice, Terminal terminal)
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
            return;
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
            return;
        }

        string remedy = $"--column=negative={choice.Headings.NameToChoose(negative)}";
        string doubt =
            Text.Of($"{shareWithout:0%} of {choice.Headings.Describe(tested)} are neither positive nor negative; ")
            + $"{UserText.QuoteForShell(remedy)} leaves them out";
        if (ColumnNames.Fit(Role.Tested, names[tested]) < NameFit.Likely)
        {
            throw new UsageException($"{doubt}, and --column tested=NAME counts them as negative")
            {
                Remedy = [remedy],
            };
        }

        terminal.Say(doubt);
    }
}
