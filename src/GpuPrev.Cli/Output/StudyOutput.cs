using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Reports;
using GpuPrev.Studies;

namespace GpuPrev.Cli.Output;

/// <summary>A study's folder of tables. The summary is written last, so its presence means that the rest is there.</summary>
internal sealed class StudyOutput
{
    private readonly Call _call;
    private readonly string? _folder;

    public StudyOutput(Call call)
    {
        (_call, _folder) = (call, call.Text("--output"));
        Require.That(call.Text("--data-sets") is null or "csv" or "parquet", "--data-sets takes csv or parquet");
        if (_folder is null)
        {
            call.Forbid("needs -o FOLDER", "--data-sets");
        }
        else
        {
            Require.That(!File.Exists(_folder), $"-o names the folder for a study's tables, and '{_folder}' is a file");
            Directory.CreateDirectory(_folder);
        }

        OutputPaths.Check(call, "--report");
    }

    public int Write(Study study, StudyResults results, string backend, long seed)
    {
        StudyTable summary = results.Tables[0];
        if (_folder is not null)
        {
            AtomicFile.Sweep(_folder);
            File.Delete(Path.Combine(_folder, summary.Name + ".csv"));
            foreach (StudyTable table in results.Tables.Reverse())
            {
                if ((table.Name == StudyTables.DataSetsName ? _call.Text("--data-sets") : "csv") is { } format)
                {
                    TableOutput.Write(Path.Combine(_folder, $"{table.Name}.{format}"), Column.List(table.Layout), _call.Terminal, table.Cells, isOnlyCopy: true);
                }
            }
        }

        if (_call.Text("--report") is { } path)
        {
            string hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(study.Text)));
            AtomicFile.Write(path, StudyReport.Render(study, results, new(_call, backend, seed, hash)));
        }

        if (_folder is null || _call.Terminal.OutputIsScreen)
        {
            TableOutput.Write(null, Column.List(summary.Layout), _call.Terminal, summary.Cells);
        }

        long failures = results.Summary.Sum(method => method.NotConverged), excluded = results.Tally.Sets.Sum(set => set.Excluded);
        if (failures + excluded > 0)
        {
            _call.Terminal.Say($"{excluded} data sets are excluded, their test appearing no better than chance, and {failures} did not converge");
        }

        return failures > 0 ? Program.DoneWithBadRows : Program.Done;
    }
}
