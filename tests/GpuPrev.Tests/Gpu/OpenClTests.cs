using GpuPrev.StandIn;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Gpu;

/// <summary>The shipped tool on PoCL, which is a real OpenCL.</summary>
public class OpenClTests
{
    [FactNeeding(Needs.Time, "clang", PoclStandIn.Registration)]
    public void The_OpenCL_verifies() =>
        Assert.All(RunWith(PoclStandIn.Variables, "verify --backend opencl").Expect().Rows, row =>
            Assert.Equal("agrees", row["result"])
        );

    [FactNeeding(PoclStandIn.Registration)]
    public void The_loader_is_found_by_its_versioned_name() =>
        Assert.Equal("0", OpenClEntry(vendors: PoclStandIn.Registration)["device"]);

    [FactNeeding(PoclStandIn.Registration)]
    public void A_loader_without_drivers_is_said_to_be_so()
    {
        using var empty = new Scratch();
        Assert.Contains("no vendor's driver", OpenClEntry(vendors: empty.Folder)["note"]);
    }

    private static Row OpenClEntry(string vendors) =>
        RunWith([("OCL_ICD_VENDORS", vendors)], "devices").Expect().Rows.Single(row => row["backend"] == "opencl");
}
