namespace GpuPrev.Tables.Reading;

/// <summary>Finds the totals whose labels suggest them, and sorts them by what their sums show.</summary>
internal static class LabelledTotals
{
    public static IEnumerable<Candidate> Find(SearchedRows rows)
    {
        if (!rows.Labels.SuggestsTotals)
        {
            yield break;
        }

        var sums = LabelledSums.Of(rows);
        bool MayStandForParts(LabelledRow row) => rows.Sums.IsPlainSum && (row.Marks.Open & rows.Labels.Keys) == 0;
        ILookup<Verdict, LabelledRow> judged = sums.Rows.ToLookup(row => row.Judge(MayStandForParts(row)));

        // Dropping a total whose parts overlap, as under "of which urban", would leave the wrong rows.
        // Dropping one whose parts are mostly missing would lose its persons.
        bool IsBetterThanParts(LabelledRow total) =>
            (total.IsExceededByParts || total.OutnumbersParts)
            && MayStandForParts(total)
            && !judged[Verdict.Suspect].Any();
        LabelledRow[] repeated = [.. judged[Verdict.StandsForParts]];
        LabelledRow[] better = [.. judged[Verdict.Doubtful].Where(IsBetterThanParts)];
        yield return InPlaceOfParts(Evidence.PartsRepeatTotal, repeated, sums);
        yield return InPlaceOfParts(Evidence.PartsFarFromTotal, better, sums) with
        {
            Observation = Disagreement(better.Take(1)),
        };

        LabelledRow[] Remaining(Verdict verdict) =>
            [.. judged[verdict].Except(better).Where(row => !rows.LeftOut.Contains(row.Line))];
        LabelledRow[] differing = Remaining(Verdict.Doubtful);
        yield return AsTotals(Evidence.LabelledButSumsDiffer, differing) with
        {
            Observation = Disagreement(differing),
        };
        yield return AsTotals(Evidence.LabelledAndSumsAgree, Remaining(Verdict.Total));

        foreach (LabelledRow large in Remaining(Verdict.Suspect))
        {
            yield return new(Evidence.LabelledAndLarge, [large.Line])
            {
                Observation =
                    $"{Wording.Quoted(large.Name)} may be a total of other rows, though the sums do not agree, and is counted with them",
            };
        }

        LabelledRow[] withoutParts = Remaining(Verdict.WithoutParts);
        yield return new(Evidence.LabelledWithoutParts, LinesOf(withoutParts))
        {
            Observation = $"kept {Describe(withoutParts)}: named as totals, but no rows were found to be their parts",
        };
    }

    private static long[] LinesOf(IEnumerable<LabelledRow> totals) => [.. totals.Select(total => total.Line)];

    private static Candidate AsTotals(Evidence evidence, LabelledRow[] totals) =>
        new(evidence, LinesOf(totals))
        {
            IfLeftOut = $"left out {Describe(totals)}, as {(totals.Length == 1 ? "a total" : "totals")} of other rows",
        };

    private static Candidate InPlaceOfParts(Evidence evidence, LabelledRow[] totals, LabelledSums sums)
    {
        long[] parts = [.. sums.PartsOf(totals)];
        return new(evidence, parts)
        {
            IfLeftOut = $"took {Describe(totals)} in place of {Candidate.Name(parts)}, which count the same persons",
        };
    }

    private static string Describe(LabelledRow[] totals)
    {
        string names = Wording.Quoted(totals.Select(total => total.Name), most: 3);
        return Candidate.Name(LinesOf(totals)) + (names.Length > 0 ? $" ({names})" : "");
    }

    private static string Disagreement(IEnumerable<LabelledRow> totals)
    {
        if (totals.ToArray() is not [var first, .. var others])
        {
            return "";
        }

        PartSum parts = first.Parts.Parts > 0 ? first.Parts : first.PossibleParts;
        string more = others.Length > 0 ? $", and so it is with {Candidate.Name(LinesOf(others))}" : "";
        return $"{Describe([first])} looks like a total, but has {first.Own.Counts} where its parts add up to {parts.Counts}{more}";
    }
}
