using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

internal enum TermKind
{
    /// <summary>A slope for a column of numbers, or one for each label but the first.</summary>
    Slope,

    /// <summary>A normal effect for each label.</summary>
    Groups,

    /// <summary>A random walk over whole numbers or dates.</summary>
    Walk,
}

internal sealed record FormulaTerm(TermKind Kind, string Column);

/// <summary>Reads a model such as <c>sex + (1|region) + walk(week)</c>.</summary>
internal static partial class Formula
{
    private const string Advice = "a term is NAME, (1|NAME) or walk(NAME), and terms are joined by +";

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
            .Where(term => term.Kind != TermKind.Slope)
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
        (Regex Pattern, TermKind Kind)[] kinds =
        [
            (Groups(), TermKind.Groups),
            (Walk(), TermKind.Walk),
            (Slope(), TermKind.Slope),
        ];
        foreach ((Regex pattern, TermKind kind) in kinds)
        {
            if (pattern.Match(term) is { Success: true } match)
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

    /// <summary>A name with marks in it goes between backticks, as in R.</summary>
    private const string Name = @"(?<name>`[^`]+`|[^`()|:*/+\s][^`()|:*/+]*)";

    [GeneratedRegex(@"\+(?=(?:[^`]*`[^`]*`)*[^`]*$)(?![^(`]*\))")]
    private static partial Regex Plus();

    [GeneratedRegex($@"^\(\s*1\s*\|\s*{Name}\s*\)$")]
    private static partial Regex Groups();

    [GeneratedRegex($@"^walk\s*\(\s*{Name}\s*\)$")]
    private static partial Regex Walk();

    [GeneratedRegex($"^{Name}$")]
    private static partial Regex Slope();
}
