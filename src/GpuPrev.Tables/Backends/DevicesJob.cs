using GpuPrev.Backends;

namespace GpuPrev.Tables;

/// <summary>Lists the back ends and devices, and why any cannot be used, as <c>gpuprev devices</c> does.</summary>
public sealed class DevicesJob : Job
{
    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        string processor =
            $"{Hardware.Processor}, {Environment.ProcessorCount} threads, {CpuExecutor.WidestBits}-bit lanes";
        object?[][] rows =
        [
            ["cpu", null, processor, null, "yes", null],
            .. DeviceChoice.Gpus(terminal.Attach(new RunOptions())).Select(Describe),
            ["ilgpu-cpu", null, "ILGPU's CPU accelerator", null, "yes", "slow: for checking the kernels"],
            ["reference", null, "the scalar reference", null, "yes", "very slow: for checking results"],
        ];
        TableOutput.Write(Output, Column.List("backend: device name: memory_mb usable: note:"), terminal, rows);
        return JobOutcome.Done;
    }

    private static object?[] Describe(Device device)
    {
        int? number = device.IsPresent ? device.Number : null;
        long? megabytes = device.IsPresent ? device.MemoryBytes >> 20 : null;
        string? caution = device.IsAccelerator ? null : "this is the processor, where the cpu back end is faster";
        return
        [
            Text.Name(device.Backend),
            number,
            device.Name,
            megabytes,
            device.Problem is null ? "yes" : "no",
            device.Problem ?? caution,
        ];
    }
}
