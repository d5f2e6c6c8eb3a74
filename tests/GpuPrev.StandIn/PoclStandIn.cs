namespace GpuPrev.StandIn;

/// <summary>PoCL as a program's only OpenCL device, with the one feature that it lacks made up for.</summary>
internal static class PoclStandIn
{
    /// <summary>The file by which the OpenCL loader finds it.</summary>
    public const string Registration = "/etc/OpenCL/vendors/pocl.icd";

    private static readonly Lazy<string> AdapterFolder = new(BuildAdapter);

    /// <summary>The program's environment.</summary>
    public static (string Name, string Value)[] Variables =>
        [
            ("LD_LIBRARY_PATH", AdapterFolder.Value),
            ("OCL_ICD_VENDORS", Registration),
            ("POCL_CACHE_DIR", AdapterFolder.Value),
        ];

    /// <summary>ILGPU looks for the name without a version first.</summary>
    private static string BuildAdapter()
    {
        string folder = Directory.CreateDirectory(Path.Combine(Workshop.Folder, "opencl")).FullName;
        string library = Path.Combine(folder, "libOpenCL.so");
        Clang.Build(Clang.Source("opencl.c"), library, "-ldl", "-Wl,--no-as-needed", "-l:libOpenCL.so.1");
        return folder;
    }
}
