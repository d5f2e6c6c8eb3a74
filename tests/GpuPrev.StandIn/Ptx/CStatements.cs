namespace GpuPrev.StandIn;

/// <summary>
/// The meaning of each instruction in NVIDIA's PTX ISA, as C. A register is a union with a member for each type of its
/// width, so an operand of the wrong width does not compile.
/// </summary>
internal sealed class CStatements(PtxKernel kernel)
{
    private static readonly Dictionary<string, string> Operators = new()
    {
        ["add"] = "+",
        ["sub"] = "-",
        ["mul"] = "*",
        ["mul.lo"] = "*",
        ["div"] = "/",
        ["div.rn"] = "/",
        ["rem"] = "%",
        ["and"] = "&",
        ["or"] = "|",
        ["xor"] = "^",
    };

    /// <summary>The last four are for unsigned integers.</summary>
    private static readonly Dictionary<string, string> Comparisons = new()
    {
        ["eq"] = "==",
        ["lt"] = "<",
        ["le"] = "<=",
        ["gt"] = ">",
        ["ge"] = ">=",
        ["lo"] = "<",
        ["ls"] = "<=",
        ["hi"] = ">",
        ["hs"] = ">=",
    };

    /// <summary>How many accesses to memory have been written so far.</summary>
    public int Sites { get; private set; }

    public string Of(Instruction instruction)
    {
        string statement = Unguarded(instruction);
        return instruction.Guard.Length == 0
            ? statement
            : $"if ({instruction.Guard.Replace('%', '_')}.pred) {statement}";
    }

    private static string Operand(string text, string type) =>
        text switch
        {
            "%tid.x" or "%ntid.x" or "%ctaid.x" => text[1..^2],
            ['%', .. var register] => $"_{register}.{type}",
            ['0', 'f' or 'F', .. var bits] => $"((word32){{0x{bits}}}).{type}",
            ['0', 'd' or 'D', .. var bits] => $"((word64){{0x{bits}}}).{type}",
            _ when type[0] != 'f' => $"(({type}){text}ull)",
            _ => throw new NotSupportedException($"{text} is no {type}"),
        };

    /// <summary>An ordered comparison is false for NaN, and one that ends in u is true.</summary>
    private static string Compare(string relation, string left, string right)
    {
        string unordered = $"{left} != {left} || {right} != {right}";
        return relation switch
        {
            "ne" => $"{left} < {right} || {left} > {right}",
            [_, _, 'u'] => $"{unordered} || {Compare(relation[..2], left, right)}",
            _ when Comparisons.TryGetValue(relation, out string? symbol) => $"{left} {symbol} {right}",
            _ => throw new NotSupportedException($"unknown comparison: {relation}"),
        };
    }

    /// <summary>An operand in brackets: a register or a parameter, and perhaps an offset.</summary>
    private static (string Origin, string Offset) Address(string operand) =>
        operand.Trim('[', ']').Split('+') is [var origin, .. var rest]
            ? (origin, rest.FirstOrDefault("0"))
            : throw new NotSupportedException(operand);

    private string InMemory(string operand, string type)
    {
        (string register, string offset) = Address(operand);
        return $"AT({type}, {Sites++}, {Operand(register, "u64")} + {offset})";
    }

    private string InParameters(string operand, string type)
    {
        (string name, string offset) = Address(operand);
        return $"*(const {type} *)(parameters + {kernel.Parameters[name].Offset} + {offset})";
    }

    private string Unguarded(Instruction instruction)
    {
        string type = instruction.Type;
        string[] operands = instruction.Operands;
        string Source(int place, string? sourceType = null) => Operand(operands[place], sourceType ?? type);
        string Assign(string value, string? resultType = null) =>
            $"{Operand(operands[0], resultType ?? type)} = {value};";

        string operation = string.Join('.', instruction.Parts.SkipLast(instruction.Name is "bra" or "ret" ? 0 : 1));
        return operation switch
        {
            "ret" => "return 0;",
            "bra" or "bra.uni" => $"goto block{kernel.Blocks.FindIndex(block => block.Label == operands[0])};",
            "mov" => Assign(Source(1)),
            "ld.param" => Assign(InParameters(operands[1], type)),
            "ld" => Assign(InMemory(operands[1], type)),
            "st" => $"{InMemory(operands[0], type)} = {Source(1)};",
            "red.add" => $"{InMemory(operands[0], type)} += {Source(1)};",
            _ when Operators.TryGetValue(operation, out string? symbol) => Assign($"{Source(1)} {symbol} {Source(2)}"),
            "mul.wide" when type == "u32" => Assign($"(u64){Source(1)} * {Source(2)}", "u64"),
            "mad.lo" => Assign($"{Source(1)} * {Source(2)} + {Source(3)}"),
            "neg" => Assign($"-{Source(1)}"),
            "not" => Assign($"{(type == "pred" ? '!' : '~')}{Source(1)}"),
            "rcp.rn" => Assign($"1 / {Source(1)}"),
            "div.approx.ftz" => Assign($"div_{type}({Source(1)}, {Source(2)})"),
            "abs" or "sqrt.rn" or "sqrt.approx.ftz" or "rcp.approx.ftz" or "lg2.approx.ftz" or "ex2.approx.ftz" =>
                Assign($"{instruction.Name}_{type}({Source(1)})"),
            "min" or "max" => Assign($"{operation}_{type}({Source(1)}, {Source(2)})"),
            "shl" or "shr" => Assign($"{operation}_{type}({Source(1)}, {Source(2, "u32")})"),
            "selp" => Assign($"{Source(3, "pred")} ? {Source(1)} : {Source(2)}"),
            _ when instruction.Parts is ["setp", var relation, _] => Assign(
                Compare(relation, Source(1), Source(2)),
                "pred"
            ),
            "cvt.rzi.s32" => Assign($"truncate_to_s32({Source(1)})", "s32"),
            _ when instruction.Parts is ["cvt", _, _] or ["cvt", "rn", _, _] => Assign(
                Source(1),
                instruction.Parts[^2]
            ),
            _ => throw new NotSupportedException($"unknown instruction: {instruction.Opcode}"),
        };
    }
}
