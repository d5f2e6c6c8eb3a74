using GpuPrev.Backends;
using GpuPrev.Cli.Estimating;
using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;
using GpuPrev.Cli.Reports;
using GpuPrev.Hierarchy;

namespace GpuPrev.Cli.Commands;

internal sealed class HierarchyCommand : ToolCommand
{
    public HierarchyCommand()
        : base(
            "hierarchy",
            "Fit many populations together, with one test and a shared distribution of prevalence.",
            "hierarchy examples/herds.csv --mu 'beta(2,8)' --psi 'gamma(8,0.6)' --se 35/50 --sp 396/400 --infected 'beta(2,2)' -o groups.csv --summary fit.json",
            "hierarchy examples/regions.csv --se 103/122 --sp 399/401 --weight population --total-by zone")
    {
        InputFlags();
        TestFlags();
        Switch("--apparent", "Model the apparent prevalence: the same as --se 1 --sp 1.");
        Flag("--mu", "PRIOR", "The prior of the infected groups' mean prevalence. Default beta(1,1).");
        Flag("--psi", "PRIOR", "The prior of their likeness: gamma(shape,rate), or auto (default), which suits anything from identical groups to all-or-nothing ones.");
        Flag("--infected", "SHARE", "The share of groups that are infected: a number or a prior. Default 1.");
        Flag("--region-free", "P", "The prior probability that the whole region is free. Default 0.");
        Repeatable("--by", "COLUMN[,COLUMN]", "Fit an independent hierarchy for each value of these columns.");
        LevelFlag();
        PosteriorFlags(2000);
        CountingFlags();
        TotalFlags();
        OutputFlag();
        Flag("--summary", "FILE.json", "Write the shared parameters and the predictions here.");
        ReportFlag();
        BackendFlags();
    }

    protected override int Run(Call call)
    {
        HierarchyOptions model = Model(call);
        using var file = new InputFile(call, call.Operands is [var path] ? path : throw new UsageException("name a file of groups, or - for standard input"), call.Has("--report"));
        using var table = SurveyTable.Open(call, file, call.Has("--apparent") ? Proportion.One : null);
        TotalsOutput? totals = call.Has("--weight") ? new(call, call, table) : null;
        var groups = new HierarchyTable(call, table, totals);
        if (call.Has("--draws"))
        {
            DrawsFile.CheckSize((groups.Rows.Count + (7L * groups.Members.Count)) * 3 * model.EffectiveDraws);
        }

        List<(IReadOnlyList<Group> Groups, HierarchyOptions Options)> problems = [.. groups.Members.Select(members => (members.Groups, members.Complete(model)))];
        using Engine engine = HierarchyFitter.OpenEngine(problems[0].Options, groups.Rows.Count);
        List<HierarchyFit> fits = HierarchyFitter.FitAll(engine, problems, done => call.Terminal.Progress(done, "hierarchies", (double)done / problems.Count), call.Terminal.Cancellation);
        Estimate[] results = groups.InRowOrder(fits);

        var columns = new ResultColumns(hasPosterior: true, hasPValue: false, hasOneSidedPValue: false);
        StatusCounts counts = WriteGroups(call, table, groups.Rows, results, columns);
        totals?.Write([.. groups.Members.Zip(fits).SelectMany(each => each.Second.Totals.Select(total => (each.First.Key, total)))], groups.KeyNames, columns);
        SharedSummary.Write(call, groups, fits);
        if (call.Text("--draws") is { } drawsPath)
        {
            DrawsFile.Write(drawsPath, [.. fits.Select((fit, number) => (groups.KeyNames.Length == 0 ? "" : $"[{number + 1}]", groups.Members[number].WithRowNumbers(fit.Draws!)))], call.Terminal);
        }

        if (call.Text("--report") is { } reportPath)
        {
            AtomicFile.Write(reportPath, HierarchyReport.Render(table, groups, results, fits, problems[0].Options, new(call, engine.Description, model.Seed, file.Sha256)));
        }

        Warn(call.Terminal, groups, fits);
        return counts.Conclude(call.Terminal);
    }

    private static void Warn(Terminal terminal, HierarchyTable groups, List<HierarchyFit> fits)
    {
        foreach ((HierarchyTable.Membership members, HierarchyFit fit) in groups.Members.Zip(fits))
        {
            foreach (string warning in fit.Warnings)
            {
                terminal.Say($"warning: {members.Prefix}{warning}");
            }
        }
    }

    private static HierarchyOptions Model(Call call)
    {
        if (call.Has("--apparent"))
        {
            call.Forbid("contradicts --apparent", "--se", "--sp");
        }

        var defaults = new HierarchyOptions { Sensitivity = 1, Specificity = 1 };
        HierarchyOptions model = call.Backend(defaults) with
        {
            Mu = call.Proportion("--mu") ?? defaults.Mu,
            Psi = call.Text("--psi") is { } psi ? call.Parse("--psi", psi, GammaPrior.Parse) : defaults.Psi,
            Infected = call.Proportion("--infected") ?? defaults.Infected,
            RegionFree = call.Share("--region-free") ?? 0,
            Level = call.Level() ?? defaults.Level,
            Interval = call.Choice<CredibleInterval>("--interval") ?? default,
            EffectiveDraws = call.Small("--ess") ?? defaults.EffectiveDraws,
            Threshold = call.Share("--threshold"),
            KeptGroups = call.Has("--draws") ? int.MaxValue : call.Has("--report") ? 0 : null,
        };
        model.Validate();
        if (model.Backend == Backend.Reference)
        {
            call.Forbid("needs chains, and the reference runs none", "--draws");
        }

        CheckTotalFlags(call);
        OutputPaths.Check(call, "--output", "--summary", "--report", "--draws", "--totals");
        return model;
    }

    private static StatusCounts WriteGroups(Call call, SurveyTable table, RowChunk rows, Estimate[] results, ResultColumns columns)
    {
        var counts = new StatusCounts();
        using var output = new TableOutput(call.Text("--output"), Column.After(table.Table, columns.Columns), call.Terminal);
        RowBlock block = output.NewBlock();
        for (int row = 0; row < rows.Count; row++)
        {
            block.Copy(rows, row, table.Table.Header.Length);
            columns.Write(block, results[row]);
            block.EndRow();
            counts.Add(results[row].Status);
        }

        output.Write(block);
        output.Commit();
        return counts;
    }
}
