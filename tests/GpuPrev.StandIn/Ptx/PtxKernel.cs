using System.Text.RegularExpressions;

namespace GpuPrev.StandIn;

/// <summary>One instruction, such as <c>@!%p1 add.s32 %r1, %r2, 4</c>.</summary>
/// <param name="Guard">The predicate with its sign, or nothing.</param>
/// <param name="Opcode">Its name, its modifiers and its type.</param>
/// <param name="Operands">The destination comes first.</param>
internal sealed record Instruction(string Guard, string Opcode, string[] Operands)
{
    public string[] Parts { get; } = Opcode.Split('.');

    public string Name => Parts[0];

    public string Type => Parts[^1];
}

/// <summary>Instructions that run together: only the first is jumped to, and only the last jumps.</summary>
internal sealed record BasicBlock(string? Label, List<Instruction> Instructions);

/// <summary>Registers of one type, named by a prefix and a number below the count.</summary>
internal sealed record RegisterBank(string Type, string Prefix, int Count);

/// <summary>A module of PTX with one entry and no calls, which is what ILGPU writes for our kernels.</summary>
internal sealed partial class PtxKernel
{
    /// <summary>Each parameter's place in the launch's buffer.</summary>
    public OrderedDictionary<string, (int Offset, int Bytes)> Parameters { get; } = [];

    /// <summary>The basic block of each line of the text, which are numbered from 1.</summary>
    public List<int> BlockOfLine { get; } = [0];

    public List<RegisterBank> Registers { get; } = [];

    public List<BasicBlock> Blocks { get; } = [new(Label: null, [])];

    /// <exception cref="NotSupportedException">A line is of some other kind.</exception>
    public static PtxKernel Parse(string ptx)
    {
        var kernel = new PtxKernel();
        foreach (string line in ptx.Split('\n'))
        {
            kernel.BlockOfLine.Add(kernel.Blocks.Count - 1);
            kernel.Add(line.Split("//")[0].Trim());
        }

        return kernel;
    }

    private static int Number(Capture digits) => int.Parse(digits.Value, null);

    [GeneratedRegex(@"^(|[{})]|\.(version|target|address_size|maxntid|minnctapersm) .*|\.visible \.entry \w+\()$")]
    private static partial Regex Framing();

    [GeneratedRegex(@"^\.param (\.align (?<align>\d+) )?\.[bf](?<bits>\d+) (?<name>\w+)(\[(?<bytes>\d+)\])?,?$")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"^\.reg \.(?<type>\w+)\s+%(?<prefix>\w+)<(?<count>\d+)>;$")]
    private static partial Regex Bank();

    [GeneratedRegex(@"^(@(?<guard>!?%p\d+)\s+)?(?<opcode>[a-z][\w.]*)\s*(?<operands>[^;]*);$")]
    private static partial Regex Statement();

    private void Add(string line)
    {
        if (Parameter().Match(line) is { Success: true } parameter)
        {
            AddParameter(parameter.Groups);
        }
        else if (Bank().Match(line) is { Success: true, Groups: var bank })
        {
            Registers.Add(new(bank["type"].Value, bank["prefix"].Value, Number(bank["count"])));
        }
        else if (Statement().Match(line) is { Success: true, Groups: var parts })
        {
            string[] operands = parts["operands"].Value.Split(',', StringSplitOptions.TrimEntries);
            AddInstruction(new(parts["guard"].Value, parts["opcode"].Value, operands));
        }
        else if (line.EndsWith(':'))
        {
            Blocks.Add(new(line[..^1], []));
        }
        else if (!Framing().IsMatch(line))
        {
            throw new NotSupportedException($"unknown PTX: {line}");
        }
    }

    private void AddParameter(GroupCollection parts)
    {
        int bytes = parts["bytes"].Success ? Number(parts["bytes"]) : Number(parts["bits"]) / 8;
        int alignment = parts["align"].Success ? Number(parts["align"]) : bytes;
        int end = Parameters.Values.Select(place => place.Offset + place.Bytes).LastOrDefault();
        int offset = (end + alignment - 1) / alignment * alignment;
        Parameters[parts["name"].Value] = (offset, bytes);
    }

    private void AddInstruction(Instruction instruction)
    {
        Blocks[^1].Instructions.Add(instruction);
        if (instruction.Name is "bra" or "ret")
        {
            Blocks.Add(new(Label: null, []));
        }
    }
}
