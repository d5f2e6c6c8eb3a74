using System.Security.Cryptography;
using System.Text;
using GpuPrev.Studies;

namespace GpuPrev.Tables;

/// <summary>What a report of <c>simulate</c> shows.</summary>
internal sealed record StudyFindings(Study Study, StudyResults Results) : Findings;

/// <summary>
/// A study's folder of tables. The summary is written last, so its presence means that the rest is there.
/// </summary>
internal sealed class StudyOutput
{
    private readonly string? _folder;
    private readonly string? _dataSetsFormat;
    private readonly Report? _report;
    private readonly Terminal _terminal;

    public StudyOutput(string? folder, string? dataSetsFormat, Report? report, Terminal terminal)
    {
        _folder = folder;
        _dataSetsFormat = dataSetsFormat;
        _report = report;
        _terminal = terminal;
        Require.That(dataSetsFormat is null or "csv" or "parquet", $"{Setting("data-sets")} takes csv or parquet");
        if (folder is null)
        {
            UsageException.ThrowIfGiven($"needs {Setting("output")} FOLDER", ("data-sets", dataSetsFormat));
        }
        else
        {
            Require.That(
                !File.Exists(folder),
                $"{Setting("output")} names the folder for a study's tables, and '{folder}' is a file"
            );
            Directory.CreateDirectory(folder);
        }
    }

    public JobOutcome Write(Study study, StudyResults results, Provenance provenance)
    {
        StudyTable summary = results.Tables[0];
        if (_folder is not null)
        {
            WriteTables(_folder, results);
        }

        _report?.Write(new StudyFindings(study, results), provenance with { InputHash = HashOf(study) });
        if (_folder is null || _terminal.OutputIsScreen)
        {
            TableOutput.Write(null, Column.List(summary.Layout), _terminal, summary.Cells);
        }

        long failures = results.Summary.Sum(method => method.NotConverged);
        long excluded = results.Tally.Excluded;
        if (failures + excluded > 0)
        {
            _terminal.Tell(
                NoticeCode.FlaggedResults,
                $"{excluded} data sets are excluded, their test appearing no better than chance, "
                    + $"and {failures} did not converge",
                ("excluded", excluded),
                ("not-converged", failures)
            );
        }

        return failures > 0 ? JobOutcome.DoneWithBadResults : JobOutcome.Done;
    }

    private static string HashOf(Study study) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(study.Text)));

    private void WriteTables(string folder, StudyResults results)
    {
        AtomicFile.Sweep(folder);
        File.Delete(Path.Combine(folder, results.Tables[0].Name + ".csv"));
        foreach (StudyTable table in results.Tables.Reverse())
        {
            string? format = table.Name == StudyTables.DataSetsName ? _dataSetsFormat : "csv";
            if (format is not null)
            {
                string path = Path.Combine(folder, $"{table.Name}.{format}");
                TableOutput.Write(path, Column.List(table.Layout), _terminal, table.Cells, isOnlyCopy: true);
            }
        }
    }
}
