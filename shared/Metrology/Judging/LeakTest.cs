namespace Calibration.Metrology.Judging;

/// <summary>A leak test with at least one drop, in the instrument's unit.</summary>
internal sealed record LeakTest(decimal TestPressure, IReadOnlyList<decimal> Drops)
{
    /// <summary>A rise counts as a drop does.</summary>
    public decimal LargestDrop => Drops.Max(Math.Abs);

    /// <summary>The problem of a test below the prescribed pressure, or at a shallower vacuum.</summary>
    public IEnumerable<Remark> Problems(Requirement leak) =>
        leak.TestPressure switch
        {
            > 0 and var least when TestPressure < least =>
            [
                new("test_pressure.low", leak.MethodClause, leak, TestPressure, least, leak.Unit),
            ],
            < 0 and var vacuum when TestPressure > vacuum =>
            [
                new("test_pressure.vacuum", leak.MethodClause, leak, TestPressure, vacuum, leak.Unit),
            ],
            _ => [],
        };

    /// <summary>No instrument is held at several times its test pressure, and none loses more than it held.</summary>
    public IEnumerable<Remark> Slips(Requirement leak)
    {
        if (leak.TestPressure > 0 && TestPressure > Plausibility.MostOverpressure * leak.TestPressure)
        {
            yield return new(
                "implausible.overpressure",
                leak.MethodClause,
                leak,
                TestPressure,
                leak.TestPressure,
                leak.Unit
            );
        }

        if (LargestDrop > Math.Abs(TestPressure))
        {
            yield return new("implausible.drop", leak.MethodClause, LargestDrop, TestPressure, leak.Unit);
        }
    }

    /// <summary>
    /// Judges the largest drop at any port of a piston gauge's pump, whose test pressure comes from the nearest row of
    /// a table.
    /// </summary>
    public void JudgePump(Assessment sheet, PressureRange range)
    {
        var leak = sheet["leak"];
        sheet.Judge(leak.Id, LargestDrop);
        sheet.Reject([.. Problems(leak), .. Slips(leak)]);
        sheet.WarnIf(
            leak.TestPressure < range.Upper,
            "leak_below_range",
            leak.Clause,
            leak.TestPressure!,
            range.Upper,
            leak.Unit
        );
    }
}
