namespace GpuPrev.Tables.Reading;

/// <summary>One column of results. It stops at a text, or a set of codes, whose meaning is open.</summary>
internal sealed class ResultColumn(TableReader table, int column, TableInput input)
{
    private readonly ResultWords _words = new(input);
    private readonly ResultQuestions _questions = new(table, column, input);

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

    /// <summary>Asks what could be known only after the last row.</summary>
    public void Conclude()
    {
        if (_words.HasDashesAlone)
        {
            throw UsageException.Asking(
                $"column '{Heading}' has '-' but never '+', so it may mean a missing result",
                new Alternative("it is negative", "--result=-=negative"),
                new Alternative("it is no result", "--result=-=ignore")
            );
        }

        if (_words.ClashingCodes is var (assumed, stated))
        {
            throw _questions.OfTwoCodes(
                $"column '{Heading}', in place of the --result that was given",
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
                + $"{new Alternative("a blank is a negative", "--result==negative")}; "
                + new Alternative("it is no result", "--result==ignore")
        );
}
