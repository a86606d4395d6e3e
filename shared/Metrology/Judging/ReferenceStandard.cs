namespace Calibration.Metrology.Judging;

/// <summary>A pressure standard or a meter that is known by its range and its maximum permissible error.</summary>
internal sealed record ReferenceStandard(
    decimal Lower,
    decimal Upper,
    decimal PercentOfReading,
    decimal PercentOfSpan,
    decimal Absolute
)
{
    public decimal MpeAt(decimal value) =>
        (PercentOfReading * Math.Abs(value) + PercentOfSpan * (Upper - Lower)) / 100 + Absolute;

    public bool Covers(decimal value) => value >= Lower && value <= Upper;

    /// <summary>The same device in another unit, of which <paramref name="factor"/> make one of its own.</summary>
    public ReferenceStandard Scaled(decimal factor) =>
        this with
        {
            Lower = Lower * factor,
            Upper = Upper * factor,
            Absolute = Absolute * factor,
        };

    /// <summary>The problem of pressures that a standard cannot give. Zero needs no standard: the port is vented.</summary>
    public IEnumerable<Remark> RangeProblems(IEnumerable<decimal> pressures, PressureUnit unit, string clause) =>
        pressures
            .Where(pressure => pressure != 0 && !Covers(pressure))
            .OrderByDescending(Math.Abs)
            .Take(1)
            .Select(pressure => new Remark("standard_range.pressure", clause, pressure, Lower, Upper, unit));
}
