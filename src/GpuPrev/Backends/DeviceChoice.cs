using GpuPrev.Backends.Ilgpu;

namespace GpuPrev.Backends;

/// <summary>Picks the devices for a job.</summary>
internal static class DeviceChoice
{
    public static IReadOnlyList<Device> Gpus(RunOptions options) => options.FindDevices?.Invoke() ?? IlgpuDevices.Gpus;

    /// <exception cref="DeviceAbsentException">The back end has no such device, or it cannot be used.</exception>
    public static IReadOnlyList<Device> Named(RunOptions options)
    {
        if (options.Backend == Backend.IlgpuCpu)
        {
            return [IlgpuDevices.Emulator];
        }

        string name = Text.Name(options.Backend);
        List<Device> present = [.. Gpus(options).Where(device => device.Backend == options.Backend)];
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

    /// <summary>The first GPU that gives the known answers, or none.</summary>
    public static IReadOnlyList<Device> Automatic(RunOptions options)
    {
        foreach (
            Device device in Gpus(options)
                .Where(device => device is { IsPresent: true, IsAccelerator: true } or { IsBrokenDriver: true })
        )
        {
            if ((device.Problem ?? SelfCheck.Problem(device)) is not { } problem)
            {
                return [device];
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
}
