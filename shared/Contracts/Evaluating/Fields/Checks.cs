using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Reads the small tests that several procedures have. Null is not measured.</summary>
internal static class Checks
{
    public static Inspection? Inspection(Part check)
    {
        var waived = !string.IsNullOrWhiteSpace(check.Text("waived"));
        check.RefuseIf(waived && check.Has("ok"), "waived", "either", "ok");
        return check.Has("ok") || waived ? new(waived ? null : check.Flag("ok"), check.Text("note"))
            : check.Text("note").Length > 0 ? check.Lack<Inspection?>("ok", null)
            : null;
    }

    /// <summary>A test pressure alone is a plan, and not yet a test.</summary>
    public static LeakTest? Leak(Part leak) =>
        leak.Numbers("drops") is { Count: > 0 } drops
            ? leak.Complete(() => new LeakTest(leak.Need("testPressure"), drops))
            : null;
}
