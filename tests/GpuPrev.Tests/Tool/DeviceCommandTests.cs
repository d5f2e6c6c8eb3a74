using System.Text.Json;
using GpuPrev.Tests.Gpu;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public class DeviceCommandTests
{
    [Fact]
    public void Devices_lists_every_back_end_with_a_reason_for_each_unusable_one()
    {
        var rows = Run("devices").Expect().Rows;
        Assert.Equal(
            ["cpu", "cuda", "opencl", "ilgpu-cpu", "reference"],
            rows.Select(row => row["backend"]).Distinct()
        );
        Assert.All(rows.Where(row => row["usable"] == "no"), row => Assert.NotEmpty(row["note"]));
    }

    [Fact]
    public void Verify_passes_the_CPU() =>
        Assert.Equal(
            Enumerable.Repeat("agrees", 19),
            Run("verify --backend cpu").Expect().Rows.Select(row => row["result"])
        );

    [FactNeeding(Needs.Time)]
    public void Verify_fails_every_method_of_a_wrong_back_end() =>
        Assert.Equal(
            Enumerable.Repeat("disagrees", 19),
            Call(Words("verify"), device: () => new WrongExecutor(0.02)).Expect(1).Rows.Select(row => row["result"])
        );

    [Fact]
    public void Bench_reports_the_hardware_and_a_rate_for_each_method()
    {
        JsonElement report = JsonDocument
            .Parse(Run("bench --backend cpu --seconds 0.01 --json").Expect().Output)
            .RootElement;
        Assert.NotEmpty(report.GetProperty("hardware").GetProperty("processor").GetString());
        Assert.Equal(
            9,
            report
                .GetProperty("results")
                .EnumerateArray()
                .Count(result => result.GetProperty("rows_per_second").GetDouble() > 0)
        );
    }

    [FactNeeding(Needs.Time)]
    public void For_a_GPU_its_record_has_the_checks_and_the_CPUs_times_too()
    {
        Outcome outcome = Call(Words("bench --seconds 0.01 --json"), device: () => new WatchedExecutor()).Expect();
        JsonElement record = JsonDocument.Parse(outcome.Output).RootElement;
        Assert.Contains(record.GetProperty("checks").EnumerateArray(), check =>
            check.GetProperty("method").GetString() == "hierarchy"
        );
        Assert.Equal(
            record.GetProperty("results").GetArrayLength(),
            record.GetProperty("cpu_results").GetArrayLength()
        );
        Assert.Equal("stand-in", record.GetProperty("devices")[0].GetProperty("name").GetString());
    }

    [Fact]
    public void Bench_times_no_wrong_answers()
    {
        Assert.Empty(Call(Words("bench"), device: () => new WrongExecutor()).Expect(1).Output);
    }

    [Theory]
    [InlineData("estimate")]
    [InlineData("hierarchy")]
    [InlineData("plan freedom")]
    [InlineData("simulate")]
    public void Help_has_examples(string command) =>
        Assert.Contains($"Examples:\n  gpuprev {command}", Run(command + " --help").Expect().Output);
}
