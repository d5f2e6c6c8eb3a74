namespace GpuPrev.Tables;

/// <summary>
/// A report that a job writes beside its tables. The package GpuPrev.Reports has one that is a web page.
/// </summary>
public abstract class Report
{
    private protected Report(string path) => Path = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>Its file.</summary>
    public string Path { get; }

    internal void Write(Findings findings, Provenance provenance) =>
        AtomicFile.Write(Path, Render(findings, provenance));

    private protected abstract string Render(Findings findings, Provenance provenance);
}

/// <summary>What a job hands to its report. Each kind of job has its own.</summary>
internal abstract record Findings;
