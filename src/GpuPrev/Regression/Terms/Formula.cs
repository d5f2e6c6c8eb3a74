using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

internal sealed record FormulaTerm(TermSyntax Syntax, string Column);

/// <summary>Reads a model such as <c>sex + (1|region) + walk(week)</c>.</summary>
internal static partial class Formula
{
    /// <summary>A name with marks in it goes between backticks, as in R.</summary>
    public const string Name = @"(?<name>`[^`]+`|[^`()|:*/+\s][^`()|:*/+]*)";

    private const string Advice = "a term is NAME, (1|NAME) or walk(NAME), and terms are joined by +";

    private static readonly TermSyntax[] Kinds = [GroupsTerm.Syntax, WalkTerm.Syntax, SlopeTerm.Syntax];

    /// <exception cref="ArgumentException">The text is no model; the message names the term at fault.</exception>
    public static FormulaTerm[] Parse(string text)
    {
        Require.That(
            !text.Contains('~', StringComparison.Ordinal),
            $"the model is only what would follow '~': {Advice}"
        );
        FormulaTerm[] terms =
        [
            .. Plus().Split(text).Select(term => term.Trim()).Where(term => term != "1").Select(ParseTerm),
        ];
        if (terms.CountBy(term => term).FirstOrDefault(each => each.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"the model has the same term for '{repeated.Column}' twice");
        }

        string? shared = terms
            .Where(term => term.Syntax != SlopeTerm.Syntax)
            .CountBy(term => term.Column)
            .FirstOrDefault(each => each.Value > 1)
            .Key;
        Require.That(
            shared is null,
            $"the model has both (1|{shared}) and walk({shared}); copy the column under another name to use both"
        );
        return terms;
    }

    private static FormulaTerm ParseTerm(string term)
    {
        foreach (TermSyntax kind in Kinds)
        {
            if (kind.Pattern.Match(term) is { Success: true } match)
            {
                return new(kind, match.Groups["name"].Value.Trim().Trim('`'));
            }
        }

        string reason = term switch
        {
            "" => "the model has an empty term",
            _ when term.AsSpan().ContainsAny(":*/") =>
                $"the model cannot have the interaction '{term}'; add a column that joins the labels, and give it an effect",
            _ when term.Contains('|', StringComparison.Ordinal) =>
                $"the model cannot have '{term}', since only the intercept may vary by group",
            _ => $"the model's term '{term}' cannot be read",
        };
        throw new ArgumentException($"{reason}: {Advice}");
    }

    [GeneratedRegex(@"\+(?=(?:[^`]*`[^`]*`)*[^`]*$)(?![^(`]*\))")]
    private static partial Regex Plus();
}
