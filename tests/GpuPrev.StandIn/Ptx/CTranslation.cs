using System.Text;

namespace GpuPrev.StandIn;

/// <summary>Writes a kernel as a C function that runs one thread, and counts its instructions.</summary>
internal static class CTranslation
{
    public static string Of(PtxKernel kernel)
    {
        var statements = new CStatements(kernel);
        var source = new StringBuilder();
        void Line(string text) => source.Append(text).Append('\n');

        Line($"const size_t parameter_bytes = {kernel.ParameterBytes};");
        Line("int64_t run_thread(const char *parameters, uint32_t ctaid, uint32_t ntid, uint32_t tid) {");
        Line("int64_t instructions = 0;");
        foreach (RegisterBank bank in kernel.Registers)
        {
            for (int number = 0; number < bank.Count; number++)
            {
                Line($"REGISTER_{bank.Type}(_{bank.Prefix}{number});");
            }
        }

        foreach ((int number, BasicBlock block) in kernel.Blocks.Index())
        {
            // An assembler removes nearly all moves when it allots the registers.
            int issued = block.Instructions.Count(instruction => instruction.Name != "mov");
            Line($"block{number}: instructions += {issued};");
            block.Instructions.ForEach(instruction => Line(statements.Of(instruction)));
        }

        Line("__builtin_trap(); }");
        return source.ToString();
    }
}
