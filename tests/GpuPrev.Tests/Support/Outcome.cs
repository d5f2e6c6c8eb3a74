namespace GpuPrev.Tests.Support;

internal sealed record Outcome(int Exit, string Output, string Error)
{
    public List<Row> Rows => Row.Parse(Output);

    /// <summary>Those of the call, if it was of the tool in this process.</summary>
    public string[] Words { get; init; }

    /// <summary>Calls the tool with other words and the same input.</summary>
    public Func<string[], Outcome> Again { get; init; }

    /// <summary>A refusal's advice is tried too.</summary>
    public Outcome Expect(int exit = 0)
    {
        Assert.True(exit == Exit, $"exit {Exit}, not {exit}\n{Error}\n{Output[..Math.Min(Output.Length, 2000)]}");
        if (exit == 2 && Again is not null)
        {
            Assert.True(Advice.CommandIn(Error) is null, $"Use {nameof(Pasted)} to check what this gives:\n{Error}");
            Advice.TryEachReading(this);
        }

        return this;
    }

    /// <summary>Asserts a refusal that prints a command, and runs that.</summary>
    public Outcome Pasted()
    {
        Assert.True(Exit == 2 && Advice.CommandIn(Error) is not null, $"no command is printed:\n{Error}");
        return Again(Advice.CommandIn(Error));
    }

    /// <summary>The one row, which must be doubtful for this reason.</summary>
    public Row Doubts(string reason)
    {
        Row row = Assert.Single(Expect(3).Rows);
        Assert.Equal("doubtful", row["status"]);
        Assert.Contains(reason, row["note"]);
        return row;
    }

    /// <summary>Calls again, with the flags that the first row's note gives for a condition.</summary>
    public Outcome Taking(string condition) => Again([.. Words, .. Advice.FlagsFor(condition, Rows[0]["note"])]);

    /// <summary>The sum of the rows' counts, as "7/90".</summary>
    public string CountsInAll() => $"{Sum("positive")}/{Sum("tested")}";

    /// <summary>NaN unless every row has such a count.</summary>
    public double Sum(string column) =>
        Rows.Sum(row =>
            row.Columns.FirstOrDefault(name => name.Equals(column, StringComparison.OrdinalIgnoreCase)) is { } name
                ? row.Number(name)
                : double.NaN
        );
}
