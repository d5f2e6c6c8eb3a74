namespace GpuPrev.Regression;

/// <summary>
/// The intercept and the slopes as R reports them: for numbers as they stand, and for each label against its baseline. What
/// a term gives up goes to the term of its other column, or to the intercept.
/// </summary>
internal sealed class Contrasts
{
    private readonly RegressionProblem _problem;
    private readonly List<Slope> _slopes;

    /// <param name="problem">The model.</param>
    /// <param name="effect">Gives an effect's draws.</param>
    public Contrasts(RegressionProblem problem, Func<int, DrawSeries> effect)
    {
        DrawSeries CopyOf(int number) => new(effect(number).ToArray());

        _problem = problem;
        _slopes =
        [
            new(null, [], CopyOf(0)),
            .. from term in problem.SlopeTerms
            from labels in term.Combinations(covariate => covariate.Reported)
            select new Slope(term, term.LabelColumns.Zip(labels).ToDictionary(), CopyOf(term.EffectOf(labels))),
        ];

        // The lower terms go first here, so that each moves only its own slope.
        foreach (Slope slope in _slopes.OrderBy(each => each.Columns.Length).ToArray())
        {
            RestoreZeros(slope);
        }

        foreach (SlopeTerm term in problem.SlopeTerms.OrderByDescending(each => each.Columns.Length))
        {
            TakeOffBaselines(term);
        }
    }

    /// <summary>Those of one term, or with none the intercept.</summary>
    public IEnumerable<(string Name, DrawSeries Draws)> Of(SlopeTerm? term) =>
        _slopes.Where(slope => slope.Term == term).Select(slope => (slope.Name, slope.Draws));

    /// <summary>The slope for some of another's columns, with its labels.</summary>
    private Slope Margin(Slope slope, IEnumerable<string> columns) =>
        _slopes.First(other => other.Columns.ToHashSet().SetEquals(columns) && other.Labels.All(slope.Labels.Contains));

    /// <summary>β (x - a)(y - b) is β x y - β a y - β b x + β a b.</summary>
    private void RestoreZeros(Slope slope)
    {
        KeyValuePair<string, double>[] centres = [.. slope.Term?.Centres.Where(centre => centre.Value != 0) ?? []];
        foreach ((string column, double centre) in centres)
        {
            Margin(slope, slope.Columns.Except([column])).Draws.Add(slope.Draws, -centre);
        }

        if (centres is [var one, var other])
        {
            _slopes[0].Draws.Add(slope.Draws, one.Value * other.Value);
        }
    }

    private void TakeOffBaselines(SlopeTerm term)
    {
        Covariate[] ofLabels = Array.FindAll(term.Covariates, covariate => !covariate.IsNumeric);
        Covariate[] withMargin = Array.FindAll(ofLabels, covariate =>
            _problem.Data.HasSlopes(term.Columns.Except([covariate.Column]))
        );
        Array.ForEach(withMargin, covariate => TakeOffBaseline(term, [covariate]));
        if (withMargin.Length == 0 && ofLabels.Length == term.Columns.Length)
        {
            TakeOffBaseline(term, ofLabels);
        }
    }

    private void TakeOffBaseline(SlopeTerm term, Covariate[] covariates)
    {
        string[] rest = [.. term.Columns.Except(covariates.Select(covariate => covariate.Column))];
        bool IsBaseline(Slope slope) =>
            Array.TrueForAll(covariates, covariate => slope.Labels[covariate.Column] == covariate.Reported[0]);

        foreach (
            IGrouping<Slope, Slope> alike in _slopes
                .Where(slope => slope.Term == term)
                .ToLookup(slope => Margin(slope, rest))
        )
        {
            Slope baseline = alike.First(IsBaseline);
            _slopes.Remove(baseline);
            alike.Key.Draws.Add(baseline.Draws, 1);
            foreach (Slope other in alike.Where(slope => slope != baseline))
            {
                other.Draws.Add(baseline.Draws, -1);
            }
        }
    }

    private sealed record Slope(SlopeTerm? Term, Dictionary<string, string> Labels, DrawSeries Draws)
    {
        public string[] Columns => Term?.Columns ?? [];

        public string Name =>
            Term is null
                ? "intercept"
                : string.Join(
                    ':',
                    Columns.Select(column =>
                        Labels.TryGetValue(column, out string? label) ? $"{column}[{label}]" : column
                    )
                );
    }
}
