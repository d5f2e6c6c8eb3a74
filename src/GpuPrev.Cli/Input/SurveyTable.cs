using GpuPrev.Cli.Commands;
using static GpuPrev.Cli.Input.ColumnNames;

namespace GpuPrev.Cli.Input;

/// <summary>A table read as surveys, for <c>estimate</c> and <c>hierarchy</c>.</summary>
internal sealed class SurveyTable : IDisposable
{
    private static readonly string[] TestRoles = ["se", "x_se", "n_se", "sp", "x_sp", "n_sp"];

    private readonly CellReader _cells;
    private readonly (int Positive, int Tested, bool CountsNegatives) _counts;
    private readonly TestSource _sensitivity;
    private readonly TestSource _specificity;
    private readonly int _level, _prior, _infected, _population, _poolSize, _weight;
    private readonly long? _statedPopulation;
    private readonly int? _statedPoolSize;

    private SurveyTable(TableReader table, Call call, Proportion? defaultTest)
    {
        Table = table;
        int Role(string role) => table.Roles.GetValueOrDefault(role, -1);
        (_level, _prior, _infected, _population, _poolSize) = (Role("level"), Role("prior"), Role("infected"), Role("population"), Role("pool_size"));
        (_statedPopulation, _statedPoolSize) = (call.Whole("--population"), call.Small("--pool-size"));
        _weight = call.Text("--weight") is { } weight ? table.Column("--weight", weight) : -1;
        _counts = CountColumns(table);
        _cells = new(table, call, [_counts.Positive, _counts.Tested, _weight, _population, Role("x_se"), Role("n_se"), Role("x_sp"), Role("n_sp")]);
        _cells.ExpectCounts(Positive, _counts.Positive);
        _cells.ExpectCounts(_counts.CountsNegatives ? Negative : Tested, _counts.Tested);
        _sensitivity = TestSource.For("se", "sensitivity", call, table, defaultTest);
        _specificity = TestSource.For("sp", "specificity", call, table, defaultTest);
        SampleSurveys = new Survey[table.Sample.Count];
        for (int row = 0; row < SampleSurveys.Length; row++)
        {
            SampleSurveys[row] = Read(table.Sample, row, out _);
        }
    }

    public TableReader Table { get; }

    /// <summary>The first rows. Reading them at once brings out an ambiguous number before anything is written.</summary>
    public Survey[] SampleSurveys { get; }

    /// <summary>The table named on the command line, or else the one row that --positive and --tested give.</summary>
    public static SurveyTable Open(Call call, InputFile? file, Proportion? defaultTest, params string[] optionalRoles)
    {
        if (file is null)
        {
            var single = new RowChunk();
            single.AddRow([Positive, Tested], 1);
            single.AddRow([Text.Of($"{call.Whole("--positive")}"), Text.Of($"{call.Whole("--tested")}")], 2);
            call.Forbid("needs a table", "--column", "--count-by", "--weight", "--sheet");
            return new(new(new BufferedSource(single), new Dictionary<string, int> { [Positive] = 0, [Tested] = 1 }, call), call, defaultTest);
        }

        ColumnRequest request = Request(call, optionalRoles);
        TableReader table;
        if (call.Has("--count-by"))
        {
            table = CountUp(call, file, request);
        }
        else
        {
            call.Forbid("is for one row per person: add --count-by COLUMN", "--result");
            table = new(file.Open(request.IsHeader), request, call);
            table.SayRoles();
        }

        foreach (string role in optionalRoles.Where(role => role is "level" or "prior" or "infected" && !request.IsChosen(role) && !call.Has("--" + role)))
        {
            if (Array.Find(table.Header, name => Key(name) == role) is { } name && !table.Roles.ContainsValue(Array.IndexOf(table.Header, name)))
            {
                call.Terminal.Say($"the column '{name}' is only copied; to use it, give --column {role}={name}");
            }
        }

        return new(table, call, defaultTest);
    }

    /// <summary>A table whose columns' roles are known already.</summary>
    public static SurveyTable Over(TableReader table, Call call) => new(table, call, null);

    public static (int Positive, int Tested, bool CountsNegatives) CountColumns(TableReader table) =>
        table.Roles.TryGetValue(Tested, out int tested) ? (table.Roles[Positive], tested, false) : (table.Roles[Positive], table.Roles[Negative], true);

    public static (long Positive, long Tested) ReadCounts(CellReader cells, RowChunk rows, int row, (int Positive, int Tested, bool CountsNegatives) columns, ref RowProblem? problem)
    {
        long positive = cells.Count(rows, row, columns.Positive, ref problem), other = cells.Count(rows, row, columns.Tested, ref problem);
        return (positive, columns.CountsNegatives && other >= 0 ? positive + other : other);
    }

    /// <summary>Whether Bayes is asked for, or is the default for the test as the flags or the first rows give it.</summary>
    public bool UsesBayes(EstimateOptions options) => options.Methods?.Contains(Method.Bayes)
        ?? (_sensitivity.IsUncertain || _specificity.IsUncertain || Array.Exists(SampleSurveys, survey => Estimation.Screening.DefaultMethod(survey, options) == Method.Bayes));

    /// <summary>The first column that is not a figure, by which a person would know a row.</summary>
    public int LabelColumn()
    {
        int[] others = [.. Enumerable.Range(0, Table.Header.Length).Except(Table.Roles.Values).Where(column => column != _weight)];
        bool IsWords(int column) => Enumerable.Range(0, Math.Min(Table.Sample.Count, 50)).Any(row => Table.Sample[row, column].ToString() is var cell && cell.Count(char.IsLetter) > cell.Length / 2);
        return others.FirstOrDefault(IsWords, others.FirstOrDefault(-1));
    }

    /// <summary>The row's survey, or an empty one and the reason.</summary>
    public Survey Read(RowChunk rows, int row, out RowProblem? problem)
    {
        problem = Table.Misfit(rows, row) is { } misfit ? new(Status.Invalid, misfit) : null;
        if (problem is not null)
        {
            return new(0, 0, _sensitivity.Stated!, _specificity.Stated!);
        }

        (long positive, long tested) = ReadCounts(_cells, rows, row, _counts, ref problem);
        Proportion? sensitivity = _sensitivity.Stated ?? _sensitivity.Read(_cells, rows, row, ref problem);
        Proportion? specificity = _specificity.Stated ?? _specificity.Read(_cells, rows, row, ref problem);
        var survey = new Survey(positive, tested, sensitivity!, specificity!) { Population = _statedPopulation, PoolSize = _statedPoolSize };
        if ((_level & _prior & _infected & _population & _poolSize) >= 0)
        {
            survey = WithOptionalCells(survey, rows, row, ref problem);
        }

        return problem is null ? survey : survey with { Positive = 0, Tested = 0 };
    }

    /// <exception cref="UsageException">The weight is missing or negative, so that no total could be right.</exception>
    public double Weight(RowChunk rows, int row)
    {
        RowProblem? problem = null;
        double weight = _cells.Number(rows, row, _weight, ref problem);
        return problem is null && weight >= 0 ? weight
            : throw new UsageException($"line {rows.Line(row)}: {problem?.Note ?? $"column '{Table.Header[_weight]}' is negative"}; --weight needs a number on every row, and 0 leaves a row out");
    }

    public void Dispose() => Table.Dispose();

    private static ColumnRequest Request(Call call, string[] optionalRoles)
    {
        var request = new ColumnRequest(call, [Positive, Tested, Negative, .. TestRoles], [.. optionalRoles, Result]) { Needed = [[Positive], [Tested, Negative]] };
        foreach (string role in (string[])["se", "sp", .. optionalRoles])
        {
            if ((call.Has(CaseTable.Flag(role)) || call.Has("--apparent")) && role is not ("level" or "prior" or "infected"))
            {
                request.Settle(CaseTable.Flag(role), role, "x_" + role, "n_" + role);
            }
        }

        return request;
    }

    /// <summary>Tries the table as counts first, then as one row per person.</summary>
    private static TableReader CountUp(Call call, InputFile file, ColumnRequest counts)
    {
        var people = new ColumnRequest(call, [Result, .. counts.Detected.Intersect(TestRoles)], [.. counts.OnlyIfChosen, Positive, Tested, Negative, .. TestRoles]) { Needed = [[Result]] };
        bool IsCounts(string[] cells) => !people.IsChosen(Result) && counts.IsHeader(cells);
        RowSource source = file.Open(cells => IsCounts(cells) || people.IsHeader(cells));
        var top = new RowChunk();
        bool hasCounts = false;
        while (!hasCounts && top.Count < RowSource.HeaderSearchRows && source.Read(top))
        {
            hasCounts = IsCounts(top.Cells(top.Count - 1));
        }

        if (!hasCounts && people.IsChosen(Positive))
        {
            throw new UsageException("for one row per person, name the column with --column result=NAME");
        }

        using var table = new TableReader(new BufferedSource(top, source), hasCounts ? counts : people, call);
        table.SayRoles();
        int[] Named(params string[] flags) => [.. flags.SelectMany(flag => call.List(flag).Select(name => table.Column(flag, name))).Distinct()];
        KeyValuePair<string, int>[] others = [.. table.Roles.Where(role => role.Key is not (Positive or Tested or Negative or Result))];
        int[] keys = Named("--by", "--count-by"), carried = [.. Named("--weight", "--total-by").Union(others.Select(role => role.Value))];
        RowChunk counted = PersonCounter.Count(table, call, keys, carried);
        List<int> kept = [.. keys.Union(carried)];
        var roles = others.ToDictionary(role => role.Key, role => kept.IndexOf(role.Value));
        (roles[Positive], roles[Tested]) = (kept.Count, kept.Count + 1);
        return new(new BufferedSource(counted, null, table.UsualGrouping), roles, call);
    }

    /// <summary>A blank level, prior or share infected means the flag's value. A blank population is an infinite one.</summary>
    private Survey WithOptionalCells(Survey survey, RowChunk rows, int row, ref RowProblem? problem)
    {
        bool Has(int column) => column >= 0 && !Cells.Bare(rows[row, column]).IsEmpty;
        Proportion? level = Has(_level) ? _cells.Proportion(rows, row, _level, isAccuracy: true, ref problem) : null;
        return survey with
        {
            Level = level is { IsExact: false } ? double.NaN : level?.Value,
            Prior = Has(_prior) ? _cells.Proportion(rows, row, _prior, isAccuracy: false, ref problem) : null,
            Infected = Has(_infected) ? _cells.Proportion(rows, row, _infected, isAccuracy: false, ref problem) : null,
            Population = Has(_population) ? _cells.Count(rows, row, _population, ref problem) : survey.Population,
            PoolSize = _poolSize >= 0 ? (int)Math.Clamp(_cells.Count(rows, row, _poolSize, ref problem), 0, int.MaxValue) : survey.PoolSize,
        };
    }
}
