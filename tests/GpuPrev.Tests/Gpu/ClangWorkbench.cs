using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using GpuPrev.Backends;

namespace GpuPrev.Tests.Gpu;

/// <summary>
/// Runs the OpenCL C that ILGPU generates, built for the host by clang. No .NET kernel code runs, so a miscompilation
/// shows.
/// </summary>
internal sealed unsafe partial class ClangWorkbench : WatchedWorkbench
{
    private const string Prelude = """
        #define kernel
        global int work_item;
        #define get_global_id(dimension) work_item
        #define atomic_fetch_add(address, amount) ((*(int*)(address) += (amount)) - (amount))
        #define BUILT_IN(name) \
            __attribute__((overloadable)) float name(float x) { return __builtin_##name##f(x); } \
            __attribute__((overloadable)) double name(double x) { return __builtin_##name(x); }
        BUILT_IN(sqrt) BUILT_IN(floor) BUILT_IN(fabs) BUILT_IN(log) BUILT_IN(exp)

        """;

    private static readonly ConcurrentDictionary<(Type, Precision), Lazy<nint>> Built = [];

    public static IEnumerable<(Type Kernel, Precision Precision)> Ran => Built.Keys;

    protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
    {
        var launcher = Built.GetOrAdd((typeof(TKernel), precision), key => new(() => Build(key.Item1, key.Item2)));
        fixed (double* doubles = Buffer<double>())
        fixed (float* singles = Buffer<float>())
        fixed (int* integers = Buffer<int>())
        {
            lock (launcher)
            {
                ((delegate* unmanaged<double*, float*, int*, int, int, TKernel*, void>)launcher.Value)(
                    doubles,
                    singles,
                    integers,
                    start,
                    end - start,
                    &kernel
                );
            }
        }
    }

    private static nint Build(Type kernel, Precision precision)
    {
        string source = KernelCatalog.OpenCl(kernel, precision).Source;
        var signature = Signature().Match(source);
        string[] types =
        [
            .. signature
                .Groups[2]
                .Value.Split(',')
                .Select(parameter => parameter.Trim()[..parameter.Trim().LastIndexOf(' ')]),
        ];

        // The work items run backwards, as a device promises no order. Each view is an offset and a length.
        string shim = $$"""
            void launch(global double* doubles, global float* singles, global int* integers, int start, int count, global {{types[
                8
            ]}}* arguments)
            {
                {{types[4]}} first = { 0, INT_MAX };
                {{types[5]}} second = { 0, INT_MAX };
                {{types[6]}} third = { 0, INT_MAX };
                for (work_item = count + 7; work_item >= 0; work_item--)
                    {{signature.Groups[
                1
            ].Value}}(doubles, singles, integers, count, first, second, third, start, *arguments);
            }
            """;
        using var scratch = new Scratch();
        string file = scratch.Write("kernel.cl", Prelude + source + shim);
        Shell
            .Run(
                "clang",
                "-x",
                "cl",
                "-cl-std=CL2.0",
                "-Xclang",
                "-finclude-default-header",
                "-O1",
                "-march=native",
                "-w",
                "-fPIC",
                "-shared",
                file,
                "-o",
                scratch["kernel.so"],
                "-lm",
                "-Wl,--no-undefined"
            )
            .Expect();
        return NativeLibrary.GetExport(NativeLibrary.Load(scratch["kernel.so"]), "launch");
    }

    [GeneratedRegex(@"kernel void (\w+)\(([^)]*)\)")]
    private static partial Regex Signature();
}
