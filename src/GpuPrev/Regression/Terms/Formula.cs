using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

/// <summary>A term as it was written.</summary>
internal sealed record FormulaTerm(TermSyntax Syntax, string[] Columns)
{
    /// <summary>As in sd[week|region].</summary>
    public string Name => string.Join(Syntax.Separator, Columns);

    /// <summary>The column whose labels are times, if any.</summary>
    public string? Time => Syntax == WalkTerm.Syntax ? Columns[0] : null;

    /// <summary>Whether a column's cells may be numbers, which are then read as such.</summary>
    public bool TakesNumbersIn(string column) =>
        column == Time || (Syntax == SlopeTerm.Syntax && Columns.Contains(column));

    public bool IsOf(IEnumerable<string> columns) =>
        Columns.Order(StringComparer.Ordinal).SequenceEqual(columns.Order(StringComparer.Ordinal));
}

/// <summary>Reads a model such as <c>sex + (1|region) + walk(week)</c>.</summary>
internal static partial class Formula
{
    /// <summary>A name with marks in it goes between backticks, as in R.</summary>
    public const string Name = @"(?<name>`[^`]+`|[^`()|:*/+\s][^`()|:*/+]*)\s*";

    private const string Advice =
        "a term is NAME, A:B, (1|NAME), (1|A:B), spatial(AREA), walk(TIME) or walk(TIME|NAME), and terms are joined by +";

    private static readonly TermSyntax[] Kinds =
    [
        GroupsTerm.Syntax,
        WalkTerm.Syntax,
        SpatialTerm.Syntax,
        SlopeTerm.Syntax,
    ];

    /// <exception cref="ArgumentException">The text is no model; the message names the term at fault.</exception>
    public static FormulaTerm[] Parse(string text, string[] clusters)
    {
        Require.That(
            !text.Contains('~', StringComparison.Ordinal),
            $"the model is only what would follow '~': {Advice}"
        );
        string[] written = [.. Plus().Split(text).Select(term => term.Trim()).Where(term => term != "1")];
        List<FormulaTerm> terms = [];
        foreach (string term in written)
        {
            bool isCrossing = Crossing().IsMatch(term);
            foreach (FormulaTerm parsed in isCrossing ? Crossed(term) : [ParseTerm(term)])
            {
                Add(terms, parsed, mayRepeat: isCrossing);
            }
        }

        if (clusters.Length > 0)
        {
            Add(terms, new(GroupsTerm.Syntax, clusters), mayRepeat: true);
        }

        Require.That(
            terms.Count(term => term.Syntax == SpatialTerm.Syntax) < 2,
            "the model can have only one spatial term"
        );
        return [.. terms];
    }

    /// <summary>A column's name as a model must have it.</summary>
    public static string Quoted(string name) => name.Any("()|:*/+".Contains) ? $"`{name}`" : name;

    private static void Add(List<FormulaTerm> terms, FormulaTerm term, bool mayRepeat)
    {
        Require.That(
            term.Columns.Distinct().Count() == term.Columns.Length,
            $"the model's term '{term.Name}' names a column twice"
        );
        if (terms.Exists(other => other.Syntax == term.Syntax && other.IsOf(term.Columns)))
        {
            Require.That(mayRepeat, $"the model has the same term for '{term.Name}' twice");
            return;
        }

        Require.That(
            term.Syntax == SlopeTerm.Syntax
                || !terms.Exists(other => other.Syntax != SlopeTerm.Syntax && other.Name == term.Name),
            $"the model has two terms with an sd for '{term.Name}'; spatial({term.Name}) holds (1|{term.Name}) already, and for a walk, copy the column under another name"
        );
        terms.Add(term);
    }

    private static string[] NamesIn(Match match) =>
        [.. match.Groups["name"].Captures.Select(name => name.Value.Trim().Trim('`'))];

    /// <summary>A*B is A + B + A:B.</summary>
    private static FormulaTerm[] Crossed(string term)
    {
        string[] names = NamesIn(Crossing().Match(term));
        return [new(SlopeTerm.Syntax, names[..1]), new(SlopeTerm.Syntax, names[1..]), new(SlopeTerm.Syntax, names)];
    }

    private static FormulaTerm ParseTerm(string term)
    {
        foreach (TermSyntax kind in Kinds)
        {
            if (kind.Pattern.Match(term) is { Success: true } match)
            {
                return new(kind, NamesIn(match));
            }
        }

        string reason = term switch
        {
            "" => "the model has an empty term",
            ['(', ..] when term.Contains('/', StringComparison.Ordinal) =>
                $"the model cannot have '{term}'; for B within A, write (1|A) + (1|A:B)",
            ['(', ..] when term.Contains('|', StringComparison.Ordinal) =>
                $"the model cannot have '{term}', since only the intercept may vary by group",
            _ when term.AsSpan().ContainsAny(":*") && !term.Contains('(', StringComparison.Ordinal) =>
                $"the model cannot have '{term}', since slopes interact only in pairs; for more columns, write (1|A:B:C)",
            _ => $"the model's term '{term}' cannot be read",
        };
        throw new ArgumentException($"{reason}: {Advice}");
    }

    [GeneratedRegex($@"^{Name}\*\s*{Name}$")]
    private static partial Regex Crossing();

    [GeneratedRegex(@"\+(?=(?:[^`]*`[^`]*`)*[^`]*$)(?![^(`]*\))")]
    private static partial Regex Plus();
}
