using GpuPrev.Backends;
using GpuPrev.Cli.Output;

namespace GpuPrev.Cli.Commands;

internal sealed class DevicesCommand : ToolCommand
{
    public DevicesCommand()
        : base("devices", "List the back ends and devices, and why any cannot be used.", "devices") => OutputFlag();

    /// <summary>For checking or timing, "auto" means the first GPU, with no falling back.</summary>
    public static RunOptions Definite(RunOptions options) => options.Backend != Backend.Auto ? options
        : DeviceChoice.Gpus(options).FirstOrDefault(device => device is { Problem: null, IsAccelerator: true }) is { } gpu ? options with { Backend = gpu.Backend }
        : options with { Backend = Backend.Cpu };

    protected override int Run(Call call)
    {
        TableOutput.Write(call.Text("--output"), Column.List("backend: device name: memory_mb usable: note:"), call.Terminal,
        [
            ["cpu", null, $"{Hardware.Processor}, {Environment.ProcessorCount} threads, {CpuWorkbench.WidestBits}-bit lanes", null, "yes", null],
            .. DeviceChoice.Gpus(call.Backend(new RunOptions())).Select(object?[] (device) =>
            [
                Text.Name(device.Backend), device.Number < 0 ? null : device.Number, device.Name, device.Number < 0 ? null : device.MemoryBytes >> 20, device.Problem is null ? "yes" : "no",
                device.Problem ?? (device.IsAccelerator ? null : "this is the processor, where the cpu back end is faster"),
            ]),
            ["ilgpu-cpu", null, "ILGPU's CPU accelerator", null, "yes", "slow: for checking the kernels"],
            ["reference", null, "the scalar reference", null, "yes", "very slow: for checking results"],
        ]);
        return Program.Done;
    }
}
