using GpuPrev.Backends.Ilgpu;

namespace GpuPrev.Backends;

/// <summary>Picks the devices for a job.</summary>
internal static class DeviceChoice
{
    /// <summary>OpenCL is searched only when the list is read beyond CUDA's cards.</summary>
    public static IEnumerable<Device> Gpus(RunOptions options) =>
        new[] { Backend.Cuda, Backend.Opencl }.SelectMany(backend => Gpus(options, backend));

    /// <exception cref="DeviceAbsentException">The back end has no such device, or it cannot be used.</exception>
    public static IReadOnlyList<Device> Named(RunOptions options)
    {
        if (options.Backend == Backend.IlgpuCpu)
        {
            return [IlgpuDevices.Emulator];
        }

        string name = Text.Name(options.Backend);
        List<Device> present = [.. Gpus(options, options.Backend)];
        Device Refuse(string reason) =>
            throw new DeviceAbsentException(
                $"the {name} back end cannot be used: {reason}. 'gpuprev devices' lists what is there, "
                    + "and the cpu back end always works"
            );
        static string NameBefore(Device device) => device.IsPresent ? $"{device.Name}: " : "";
        Device Usable(Device device) => device.Problem is null ? device : Refuse(NameBefore(device) + device.Problem);
        if (options.Devices is not { Count: > 0 } numbers || !present.Exists(device => device.IsPresent))
        {
            return
            [
                Usable(
                    present.Find(device => device.Problem is null)
                        ?? present.FirstOrDefault()
                        ?? Refuse("no device was found")
                ),
            ];
        }

        return
        [
            .. numbers
                .Distinct()
                .Select(number =>
                    Usable(present.Find(device => device.Number == number) ?? Refuse($"there is no device {number}"))
                ),
        ];
    }

    /// <summary>For checking or timing, "auto" means the first GPU, with no falling back.</summary>
    public static RunOptions Definite(RunOptions options)
    {
        if (options.Backend != Backend.Auto)
        {
            return options;
        }

        Device? gpu = Gpus(options).FirstOrDefault(device => device is { Problem: null, IsAccelerator: true });
        return options with { Backend = gpu?.Backend ?? Backend.Cpu };
    }

    /// <summary>The first usable GPU, if it would be quicker than the CPU and gives the known answers; or else none.</summary>
    public static IReadOnlyList<Device> Automatic(RunOptions options, Workload work, int threads)
    {
        if ((work.CpuSeconds - work.HostSeconds) / threads < Forecast.StartSeconds)
        {
            return [];
        }

        foreach (
            Device device in Gpus(options)
                .Where(device => device is { IsPresent: true, IsAccelerator: true } or { IsBrokenDriver: true })
        )
        {
            var forecast = Forecast.Of(work, threads, device);
            string? problem = device.Problem ?? (forecast.FavoursCard ? SelfCheck.Problem(device, work) : null);
            if (problem is null)
            {
                options.Listener?.Invoke(Choice(device, forecast));
                return forecast.FavoursCard ? [device] : [];
            }

            string name = device.IsPresent ? device.Name : Text.Name(device.Backend);
            options.Tell(
                Notice.Remark(
                    NoticeCode.GpuUnused,
                    $"not using {name}: {problem}. The CPU takes the job unless another GPU can.",
                    ("device", name)
                )
            );
        }

        return [];
    }

    private static IEnumerable<Device> Gpus(RunOptions options, Backend backend) =>
        options.FindDevices?.Invoke().Where(device => device.Backend == backend) ?? Backends.Gpus.Of(backend);

    private static Notice Choice(Device card, Forecast forecast)
    {
        Message text =
            $"using {(forecast.FavoursCard ? card.Name : "the CPU")}: the forecast is {forecast.OnCpu:0} s on the CPU, ";
        text += Message.Of($"and {forecast.OnCard:0} s on {card.Name}");
        if (forecast.LosesByCompiling && card.Backend == Backend.Cuda)
        {
            text += Message.Of(
                $", of which {forecast.Compiling:0} s is compiling; one run with {Setting("backend", "cuda")} does that for all later runs"
            );
        }

        return Notice.Remark(
            NoticeCode.BackendChosen,
            text,
            ("backend", Text.Name(forecast.FavoursCard ? card.Backend : Backend.Cpu)),
            ("cpu_seconds", forecast.OnCpu),
            ("card_seconds", forecast.OnCard)
        );
    }
}
