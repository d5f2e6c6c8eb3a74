namespace GpuPrev.Tables.Reading;

/// <summary>One column of results. It stops at a text, or a set of codes, whose meaning is open.</summary>
internal sealed class ResultColumn(TableReader table, int column)
{
    private readonly ResultWords _words = new(table.Input, table.Headings.FactsOf(column).Labels);
    private readonly ResultQuestions _questions = new(table, column);

    public string Heading => table.Header[column];

    /// <inheritdoc cref="ResultWords.IgnoredNote"/>
    public string IgnoredNote => _words.IgnoredNote;

    /// <summary>Whether it has positives and blanks, and nothing else.</summary>
    public bool MayLeaveNegativesBlank =>
        _words.Has(Meaning.Positive) && !_words.Has(Meaning.Negative) && _words.HasBlanks;

    public bool SaysTotal(RowChunk rows, int row) =>
        TotalWords.KindOf(Cells.Bare(rows[row, column])) == LabelKind.Total;

    /// <exception cref="UsageException">The text is not known.</exception>
    public Meaning Read(RowChunk rows, int row) =>
        _words.Read(rows[row, column]) ?? throw _questions.Unknown(rows, row);

    /// <summary>For a row that can cause no stop.</summary>
    public Meaning ReadIfKnown(RowChunk rows, int row) => _words.Read(rows[row, column]) ?? Meaning.Ignore;

    /// <summary>Adds the codes to the plan, and asks what could be known only after the last row.</summary>
    public void Conclude()
    {
        ReadPlan plan = table.Context.Plan!;
        IEnumerable<ResultCode> codes = _words.Seen.Select(each => new ResultCode(
            Heading,
            each.Key.Trim(),
            each.Value
        ));
        table.Context.Plan = plan with { Codes = [.. plan.Codes.Union(codes)] };
        if (_words.HasDashesAlone)
        {
            throw UsageException.Asking(
                $"column '{Heading}' has '-' but never '+', so it may mean a missing result",
                new Alternative("it is negative", Setting("result", "-=negative")),
                new Alternative("it is no result", Setting("result", "-=ignore"))
            );
        }

        if (_words.ClashingCodes is var (assumed, stated))
        {
            throw _questions.OfTwoCodes(
                $"column '{Heading}', in place of the {Setting("result")} that was given",
                assumed,
                stated
            );
        }
    }

    /// <summary>The doubt for <see cref="MayLeaveNegativesBlank"/>.</summary>
    public Notice BlanksDoubt() =>
        Notice.Doubt(
            NoticeCode.BlanksMayBeNegative,
            $"column '{Heading}' has no negatives, and its blanks are left out; "
                + $"{new Alternative("a blank is a negative", Setting("result", "=negative"))}; "
                + $"{new Alternative("it is no result", Setting("result", "=ignore"))}",
            ("column", Heading)
        );
}
