using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Reads the small tests that several procedures have. Null is not measured.</summary>
internal static class CheckReader
{
    public static Inspection? Inspection(RecordPart<Check> part)
    {
        var check = part.Message;
        if (!string.IsNullOrWhiteSpace(check.Waived))
        {
            part.At(c => c.Waived).RefuseIf(check.HasOk, "either", "ok");
            return new(null, check.Waived);
        }

        part.At(c => c.Ok).LackIf(!check.HasOk && check.Note.Length > 0);
        return check.HasOk ? new(check.Ok, check.Note) : null;
    }

    /// <summary>A test pressure alone is a plan, and not yet a test.</summary>
    public static LeakTest? Leak(RecordPart<Leak> leak)
    {
        var drops = leak.Numbers(l => l.Drops);
        return drops.Count > 0 ? leak.Complete(() => new LeakTest(leak.Need(l => l.TestPressure), drops)) : null;
    }
}
