namespace GpuPrev.StandIn;

/// <summary>The stand-in driver's compiler: given a file of PTX and a cache, it prints the path of a library.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        try
        {
            Console.Write(PtxCompiler.Compile(File.ReadAllText(arguments[0]), cache: arguments[1]));
            return 0;
        }
        catch (NotSupportedException refusal)
        {
            Console.Write(refusal.Message);
            return 1;
        }
    }
}
