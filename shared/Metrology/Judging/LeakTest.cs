namespace Calibration.Metrology.Judging;

/// <summary>A leak test with at least one drop, in the instrument's unit.</summary>
internal sealed record LeakTest(decimal TestPressure, IReadOnlyList<decimal> Drops)
{
    /// <summary>The problem of a test below the prescribed pressure.</summary>
    public IEnumerable<Remark> Problems(Requirement leak) =>
        leak.TestPressure is { } least && TestPressure < least
            ? [new("test_pressure.low", leak.MethodClause, leak, TestPressure, least, leak.Unit)]
            : [];

    /// <summary>Judges the largest drop at any port of a piston gauge's pump, whose test pressure comes from the nearest row of a table.</summary>
    public void JudgePump(Assessment sheet, PressureRange range)
    {
        var leak = sheet["leak"];
        sheet.Judge(leak.Id, Drops.Max());
        sheet.Reject(Problems(leak));
        if (leak.TestPressure is { } pressure && pressure < range.Upper)
        {
            sheet.Warnings.Add(new("leak_below_range", leak.Clause, pressure, range.Upper, leak.Unit));
        }
    }
}
