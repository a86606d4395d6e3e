using Calibration.Contracts.Evaluating;

namespace Calibration.Bench.Setup;

/// <summary>When a pressure counts as reached, stable or vented. Percentages are of the span.</summary>
public sealed record Criteria
{
    /// <summary>How far the pressure may be from its point, or pass it.</summary>
    public decimal TolerancePercent { get; init; } = 0.05m;

    /// <summary>How far a stable pressure or output may wander. By default a tenth of the class, within the tolerance.</summary>
    public decimal? StabilityPercent { get; init; }

    /// <summary>For how long it must be stable.</summary>
    public decimal StableSeconds { get; init; } = 5;

    /// <summary>How long a point, or a vent, may take.</summary>
    public decimal PatienceSeconds { get; init; } = 180;

    /// <summary>
    /// How far from the atmosphere a vented line may read. By default 0.1 % of the span, and at least 2 Pa, or 200 Pa
    /// if absolute.
    /// </summary>
    public decimal? VentedPa { get; init; }

    /// <summary>The time between two readings of the room.</summary>
    public decimal RoomSeconds { get; init; } = 120;

    internal IEnumerable<RecordFault> Faults() =>
        new[]
        {
            OutOfRange("criteria.tolerancePercent", TolerancePercent, 0.001m, 2),
            OutOfRange("criteria.stabilityPercent", StabilityPercent, 0.0001m, 2),
            OutOfRange("criteria.stableSeconds", StableSeconds, 1, 600),
            OutOfRange("criteria.patienceSeconds", PatienceSeconds, Math.Clamp(StableSeconds, 1, 600) * 2, 3600),
            OutOfRange("criteria.ventedPa", VentedPa, 0.01m, 500_000),
            OutOfRange("criteria.roomSeconds", RoomSeconds, 10, 600),
        }.OfType<RecordFault>();

    internal static RecordFault? OutOfRange(string field, decimal? value, decimal least, decimal most) =>
        value < least || value > most ? new(field, BenchTexts.Get("setup.between", least, most)) : null;
}
