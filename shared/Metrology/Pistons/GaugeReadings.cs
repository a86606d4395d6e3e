using Calibration.Metrology.Judging;

namespace Calibration.Metrology.Pistons;

/// <summary>What the records of JJG 59 and JJG 159 have in common. Whatever is null was not measured.</summary>
internal sealed record GaugeReadings(
    Inspection? Appearance,
    Inspection? PistonSystem,
    Inspection? WeightsCondition,
    IReadOnlyList<Weighing> Weights
)
{
    public decimal? ViscosityMm2S { get; init; }

    public decimal? DiscriminationMg { get; init; }

    public LeakTest? Leak { get; init; }

    public decimal? UseGravityMS2 { get; init; }

    /// <summary>The lab's air on the day. It has no part in a weight's target.</summary>
    public decimal AirDensityKgM3 { get; init; }

    /// <summary>The air at the place of use.</summary>
    public decimal UseAirDensityKgM3 { get; init; }

    /// <summary>Judges the three inspections, the discrimination and the leak test.</summary>
    public void Judge(Assessment sheet, PressureRange range)
    {
        sheet.Inspect("appearance", Appearance);
        sheet.Inspect("piston_system", PistonSystem);
        sheet.Inspect("weights_condition", WeightsCondition);
        sheet.Judge("discrimination", DiscriminationMg);
        Leak?.JudgePump(sheet, range);
        sheet.Values.Add("useGravityMS2", UseGravityMS2);
        sheet.Values.Add("airDensityKgM3", AirDensityKgM3);
    }

    public IEnumerable<Remark> ViscosityProblems((decimal Least, decimal Most) allowed, string clause) =>
        ViscosityMm2S is { } viscosity && (viscosity < allowed.Least || viscosity > allowed.Most)
            ? [new("medium.viscosity", clause, viscosity, allowed.Least, allowed.Most)]
            : [];
}
