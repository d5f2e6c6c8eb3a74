using System.Diagnostics;

namespace GpuPrev.StandIn;

/// <summary>Builds C into shared libraries.</summary>
internal static class Clang
{
    /// <summary>The text of a file in the folder Native.</summary>
    public static string Source(string name)
    {
        using var reader = new StreamReader(typeof(Clang).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>The library appears only when it is whole, since several processes may share a folder.</summary>
    /// <exception cref="NotSupportedException">The source does not compile.</exception>
    public static void Build(string source, string library, params string[] options)
    {
        string unfinished = $"{library}.{Guid.NewGuid():N}";
        string[] arguments = ["-x", "c", "-", "-O1", "-shared", "-fPIC", "-o", unfinished, .. options];
        using Process clang = Process.Start(
            new ProcessStartInfo("clang", arguments) { RedirectStandardInput = true, RedirectStandardError = true }
        )!;
        clang.StandardInput.Write(source);
        clang.StandardInput.Close();
        string complaint = clang.StandardError.ReadToEnd();
        clang.WaitForExit();
        if (clang.ExitCode != 0)
        {
            throw new NotSupportedException(complaint);
        }

        File.Move(unfinished, library, overwrite: true);
    }
}
