using System.Text;

namespace GpuPrev.StandIn;

/// <summary>Writes a kernel as a C function that runs one thread.</summary>
internal static class CTranslation
{
    /// <param name="kernel">The kernel.</param>
    /// <param name="profiles">Whether to add <c>run_warp</c>, which counts what a warp does.</param>
    public static string Of(PtxKernel kernel, bool profiles)
    {
        var statements = new CStatements(kernel);
        var source = new StringBuilder();
        void Line(string text) => source.Append(text).Append('\n');

        IEnumerable<string> places = kernel.Parameters.Values.Select(place => $"{{{place.Offset}, {place.Bytes}}}");
        Line($"const size_t parameter_places[][2] = {{{string.Join(", ", places)}}};");
        Line("int run_thread(const char *parameters, uint32_t ctaid, uint32_t ntid, uint32_t tid) {");
        foreach (RegisterBank bank in kernel.Registers)
        {
            for (int number = 0; number < bank.Count; number++)
            {
                Line($"REGISTER_{bank.Type}(_{bank.Prefix}{number});");
            }
        }

        foreach ((int number, BasicBlock block) in kernel.Blocks.Index())
        {
            Line($"block{number}: VISIT({number});");
            block.Instructions.ForEach(instruction => Line(statements.Of(instruction)));
        }

        Line("__builtin_trap(); }");
        string sizes = $"enum {{ BLOCKS = {kernel.Blocks.Count}, SITES = {statements.Sites} }};\n";
        return (profiles ? sizes + Clang.Source("profile.h") : "") + Clang.Source("thread.h") + source;
    }
}
