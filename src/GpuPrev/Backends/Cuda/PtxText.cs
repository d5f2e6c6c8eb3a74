using System.Text.RegularExpressions;
using GpuPrev.Backends.Ilgpu;

namespace GpuPrev.Backends.Cuda;

/// <summary>The text that NVIDIA's driver is given for a kernel. It is the same for every card, and in every run.</summary>
internal static partial class PtxText
{
    public const string EntryName = "Kernel_Run";

    /// <summary>
    /// The compute capability that it is written for. The kernels use nothing newer, and a driver assembles PTX for any later
    /// card.
    /// </summary>
    public const int OldestCard = 5;

    /// <summary>
    /// Each of these errs by at most two units in the last place, and takes a number below 1e-38 for zero. The exact forms
    /// cost about ten instructions more, and a call for rare arguments.
    /// </summary>
    private static readonly (string Exact, string Approximate)[] Approximations =
    [
        ("div.rn.f32", "div.approx.ftz.f32"),
        ("rcp.rn.f32", "rcp.approx.ftz.f32"),
        ("sqrt.rn.f32", "sqrt.approx.ftz.f32"),
        ("lg2.approx.f32", "lg2.approx.ftz.f32"),
        ("ex2.approx.f32", "ex2.approx.ftz.f32"),
    ];

    public static string Of(KernelId kernel)
    {
        string text = WithFixedNames(PtxWriter.Compile(kernel, OldestCard).ReplaceLineEndings("\n"));
        foreach ((string exact, string approximate) in Approximations)
        {
            text = text.Replace(exact, approximate, StringComparison.Ordinal);
        }

        return text;
    }

    /// <summary>
    /// ILGPU numbers labels and parameters from a counter of the whole process. The driver's own cache is keyed by the text,
    /// and would never find it again.
    /// </summary>
    private static string WithFixedNames(string text)
    {
        Dictionary<string, int> numbers = [];
        return NumberedName()
            .Replace(text, name =>
            {
                numbers.TryAdd(name.Value, numbers.Count);
                return Text.Of($"{name.Groups["stem"].Value}{numbers[name.Value]}");
            });
    }

    [GeneratedRegex(@"\b(?<stem>L_|_[a-z]+_)\d+\b")]
    private static partial Regex NumberedName();
}
