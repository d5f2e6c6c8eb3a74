using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using GpuPrev.Backends;

namespace GpuPrev.StandIn;

/// <summary>The part of a multiprocessor that runs an instruction.</summary>
internal enum Pipe
{
    /// <summary>Products and sums of floats, and products of integers.</summary>
    FusedMultiplyAdd,

    /// <summary>Logic, shifts, comparisons, choices and sums of integers.</summary>
    Logic,

    /// <summary>Whatever takes or gives a double.</summary>
    DoublePrecision,

    /// <summary>Reciprocals, roots, logarithms, exponentials and conversions.</summary>
    Special,
    Memory,

    /// <summary>Branches, and the work that a whole warp shares. These only need to be issued.</summary>
    Control,
}

/// <summary>Turns how often a kernel's blocks of PTX ran into how many instructions of machine code each pipe ran.</summary>
internal sealed partial class MachineCode
{
    public static readonly int Pipes = Enum.GetValues<Pipe>().Length;

    private static readonly ConcurrentDictionary<(KernelId, string), MachineCode> Known = [];

    private readonly Block[] _blocks;

    private MachineCode(PtxKernel ptx, string disassembly)
    {
        // A call leads to the rare arguments of a division or a root, so its block is taken never to run.
        List<Line>[] blocks = [.. Split(disassembly).Where(block => !block.Exists(line => line.Name == "CALL"))];
        Dictionary<int, int> copies = CountCopies(ptx, blocks.SelectMany(block => block));
        Source[] SourcesOf(IEnumerable<Line> lines) =>
            [
                .. lines
                    .CountBy(line => (PtxBlock: ptx.BlockOfLine[line.PtxLine], line.Pipe))
                    .Select(each => new Source(
                        each.Key.PtxBlock,
                        copies.GetValueOrDefault(each.Key.PtxBlock, 1),
                        each.Key.Pipe,
                        each.Value
                    )),
            ];
        _blocks = Array.ConvertAll(blocks, block => new Block(SourcesOf(block), SourcesOf(Voters(block))));
    }

    public static MachineCode Of(KernelId kernel, string target) =>
        Known.GetOrAdd((kernel, target), _ =>
            new(PtxKernel.Parse(Workshop.Ptx(kernel)), Assembled.Of(kernel, target).Disassemble())
        );

    /// <summary>By pipe, for one warp that visited each block of PTX so many times.</summary>
    public double[] Count(long[] visits)
    {
        double[] instructions = new double[Pipes];
        foreach (Block block in _blocks)
        {
            double runs = block.Runs(visits);
            foreach (Source source in block.Sources)
            {
                // An instruction whose guard fails is issued, but keeps no pipe busy.
                double used = Math.Min(runs, source.Runs(visits));
                instructions[(int)source.Pipe] += used * source.Instructions;
                instructions[(int)Pipe.Control] += (runs - used) * source.Instructions;
            }
        }

        return instructions;
    }

    /// <summary>
    /// The kernel's basic blocks. The routines that it calls follow them, under names that begin with a dollar.
    /// </summary>
    private static IEnumerable<List<Line>> Split(string disassembly)
    {
        List<List<Line>> blocks =
        [
            [],
        ];
        int ptxLine = 0;
        foreach (string text in disassembly.Split('\n').TakeWhile(text => !text.StartsWith('$')))
        {
            if (Origin().Match(text) is { Success: true } origin)
            {
                ptxLine = int.Parse(origin.Groups[1].Value, null);
            }
            else if (Statement().Match(text) is { Success: true, Groups: var parts })
            {
                blocks[^1].Add(new(parts["opcode"].Value, parts["guard"].Success, ptxLine));
            }

            if (text.StartsWith(".L_", StringComparison.Ordinal) || blocks[^1] is [.., { Name: "BRA" or "EXIT" }])
            {
                blocks.Add([]);
            }
        }

        return blocks.Where(block => block.Count > 0);
    }

    /// <summary>
    /// The instructions that say most surely how often a block runs. A guarded one may come from a rarer branch, and the
    /// assembler moves loads and integers more freely than the rest.
    /// </summary>
    private static Line[] Voters(List<Line> block)
    {
        Line[] unguarded = [.. block.Where(line => !line.IsGuarded).DefaultIfEmpty(block[^1])];
        Line[] surest = Array.FindAll(unguarded, line => line.IsWholeOperation && line.Name is not ("LD" or "LDG"));
        return surest.Length > 0 ? surest : unguarded;
    }

    /// <summary>
    /// How often the assembler has copied each block of PTX, as it does to unroll a loop.
    /// </summary>
    private static Dictionary<int, int> CountCopies(PtxKernel ptx, IEnumerable<Line> lines) =>
        lines
            .Where(line => line.IsWholeOperation)
            .CountBy(line => (line.PtxLine, line.Name))
            .GroupBy(each => ptx.BlockOfLine[each.Key.PtxLine], each => each.Value)
            .ToDictionary(block => block.Key, block => block.Order().ElementAt((block.Count() - 1) / 2));

    [GeneratedRegex(@"^\s*//## File .*, line (\d+)")]
    private static partial Regex Origin();

    [GeneratedRegex(@"^\s*/\*[0-9a-f]+\*/\s+(?<guard>@\S+\s+)?(?<opcode>[A-Z][\w.]*)")]
    private static partial Regex Statement();

    private sealed record Line(string Opcode, bool IsGuarded, int PtxLine)
    {
        public string Name { get; } = Opcode.Split('.')[0];

        /// <summary>Whether a line of PTX makes only one such instruction, so that any others from that line are copies.</summary>
        public bool IsWholeOperation =>
            Name is "LD" or "LDG" or "ST" or "STG" or "FADD" or "FMUL" or "FFMA" or "DADD" or "DSETP";

        public Pipe Pipe =>
            Name switch
            {
                "DADD" or "DMUL" or "DFMA" or "DSETP" or "DMNMX" => Pipe.DoublePrecision,
                "F2F" or "F2I" or "I2F" or "FRND" when Opcode.Contains("F64", StringComparison.Ordinal) =>
                    Pipe.DoublePrecision,
                "F2F" or "F2I" or "I2F" or "FRND" or "MUFU" => Pipe.Special,
                "FADD" or "FMUL" or "FFMA" or "IMAD" => Pipe.FusedMultiplyAdd,
                "LD" or "LDG" or "LDL" or "ST" or "STG" or "STL" or "RED" or "ATOM" or "ATOMG" => Pipe.Memory,
                "BRA"
                or "BSSY"
                or "BSYNC"
                or "BREAK"
                or "BMOV"
                or "EXIT"
                or "NOP"
                or "WARPSYNC"
                or "YIELD"
                or ['U', ..] => Pipe.Control,
                _ => Pipe.Logic,
            };
    }

    /// <summary>So many of a machine block's instructions, which came from one block of PTX and run on one pipe.</summary>
    private sealed record Source(int PtxBlock, int Copies, Pipe Pipe, int Instructions)
    {
        public double Runs(long[] visits) => (double)visits[PtxBlock] / Copies;
    }

    private sealed record Block(Source[] Sources, Source[] Voters)
    {
        /// <summary>
        /// The assembler moves a few instructions between blocks, so the count that most of them agree on is taken.
        /// </summary>
        public double Runs(long[] visits) =>
            Voters
                .GroupBy(voter => voter.Runs(visits))
                .MaxBy(agreeing => agreeing.Sum(voter => voter.Instructions))!
                .Key;
    }
}
