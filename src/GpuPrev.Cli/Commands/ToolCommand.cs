using System.CommandLine;

namespace GpuPrev.Cli.Commands;

/// <summary>A command whose options are all read as text, so that every complaint names the flag and reads the same in any locale.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(_ => { });
    }

    public IReadOnlyList<string> Examples { get; protected init; }

    public string FullName => Parents.FirstOrDefault() is ToolCommand parent ? $"{parent.Name} {Name}" : Name;

    public int Run(ParseResult parsed, Terminal terminal) => Run(new Call(parsed, terminal));

    protected static void CheckTotalFlags(Call call)
    {
        if (!call.Has("--weight"))
        {
            call.Forbid("needs --weight COLUMN", "--total-by", "--totals");
        }
    }

    protected abstract int Run(Call call);

    protected void Flag(string name, string value, string description, params string[] aliases) =>
        Options.Add(new Option<string>(name, aliases) { HelpName = value, Description = description });

    protected void Repeatable(string name, string value, string description, params string[] aliases) =>
        Options.Add(new Option<string[]>(name, aliases) { HelpName = value, Description = description, Arity = ArgumentArity.OneOrMore });

    protected void Switch(string name, string description) => Options.Add(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    protected void Operand(string name, string description, ArgumentArity arity)
    {
        Argument operand = arity.MaximumNumberOfValues > 1 ? new Argument<string[]>(name) : new Argument<string>(name);
        (operand.Description, operand.Arity) = (description, arity);
        Arguments.Add(operand);
    }

    protected void OutputFlag() => Flag("--output", "FILE", "Write here instead of to standard output: .csv, .tsv, .json, .xlsx or .parquet; text may add .gz.", "-o");

    protected void ReportFlag() => Flag("--report", "FILE.html", "Also write a report that works offline.");

    protected void LevelFlag() => Flag("--level", "LEVEL", "The intervals' level. Default 0.95.");

    protected void TestFlags()
    {
        Flag("--se", "VALUE", "Sensitivity: 0.9, 90%, 74/100, beta(25.6,1.4), uniform(0.7,0.9) or '84.4% (70.5-93.5)'.");
        Flag("--sp", "VALUE", "Specificity, in the same notation.");
    }

    protected void BackendFlags()
    {
        Flag("--backend", "NAME", "auto (default), cpu, cuda, opencl, ilgpu-cpu or reference.");
        Repeatable("--device", "N[,N]", "The cards to use, as 'gpuprev devices' numbers them. Needs --backend cuda or opencl.");
        Flag("--threads", "N", "How many threads. Default: one per core.");
        Flag("--seed", "N", "The random seed. Default 1.");
    }

    protected void InputFlags()
    {
        Operand("file", "A table: CSV, TSV, xlsx, xls or Parquet, gzipped or not; - for standard input.", ArgumentArity.ZeroOrOne);
        Repeatable("--column", "ROLE=NAME", "Use the column NAME, or #3 for the third, for ROLE.");
        Flag("--sheet", "NAME", "The workbook's sheet, by name or number.");
        Flag("--separator", "MARK", "comma, semicolon, tab or one character. Default: detected.");
        Flag("--decimal", "MARK", "point or comma: settles numbers such as 1.234.");
        Flag("--encoding", "NAME", "Such as windows-1250. Default: UTF-8, UTF-16 or Windows-1252, as detected.");
    }

    protected void CountingFlags(params string[] aliases)
    {
        Repeatable("--count-by", "COLUMN[,COLUMN]", "Count up a file with one row per person, or add up counts, by these columns.", aliases);
        Repeatable("--result", "TEXT=MEANING", "What a person's result means: positive, negative or ignore.");
    }

    protected void PosteriorFlags(int effectiveDraws)
    {
        Flag("--interval", "KIND", "Bayes: hdi (default), the shortest interval, or eti, with equal tails.");
        Flag("--ess", "N", $"Bayes: the effective draws to reach. Default {effectiveDraws}.");
        Flag("--threshold", "P", "Bayes: also give the probability of a prevalence above P.");
        Flag("--draws", "FILE", "Bayes: also write the chains, for R's posterior package or ArviZ.");
    }

    protected void TotalFlags()
    {
        Flag("--weight", "COLUMN", "Also give the prevalence weighted by this column, such as the population.");
        Flag("--total-by", "COLUMN", "Give that total for each value of this column too.");
        Flag("--totals", "FILE", "Where the totals go. Default: NAME.totals.EXT beside -o, or else standard error.");
    }

    protected void ClusterFlags()
    {
        Flag("--shard", "I/N", "Do the I-th of N shares, counted from 1, for 'gpuprev merge' to join.");
        Flag("--slurm", "N", "Submit N shards to Slurm as a job array, and their merge after them.");
        Flag("--partition", "NAME", "Slurm: the partition.");
        Flag("--gpus", "[TYPE:]N", "Slurm: the GPUs for each shard.");
        Flag("--time", "LIMIT", "Slurm: each job's time limit, such as 2:00:00.");
        Repeatable("--sbatch", "OPTION", "Slurm: any other option for both jobs, as --sbatch=--account=lab.");
        Switch("--print-script", "Slurm: print the script that would submit the jobs, and submit nothing.");
    }
}
