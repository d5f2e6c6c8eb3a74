namespace GpuPrev.Tables;

/// <summary>
/// A report that a job writes beside its tables. The package GpuPrev.Reports has one that is a web page.
/// </summary>
public abstract class Report
{
    private protected Report(string path) => Path = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>Its file.</summary>
    public string Path { get; }

    /// <summary>A file that it reads, if any.</summary>
    internal virtual string? Input => null;

    /// <summary>Reads that file before the job's work, so that a mistake in it costs nothing.</summary>
    internal virtual void Prepare(Terminal terminal) { }

    internal void Write(Findings findings, Provenance provenance)
    {
        string text = Render(findings, provenance);
        if (provenance.Terminal.Folder is { } folder)
        {
            folder.Create(Path).Write(System.Text.Encoding.UTF8.GetBytes(text));
            return;
        }

        AtomicFile.Write(Path, text);
    }

    private protected abstract string Render(Findings findings, Provenance provenance);
}

/// <summary>What a job hands to its report. Each kind of job has its own.</summary>
internal abstract record Findings;
