using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>How much of the full formula is kept.</summary>
internal enum Simplification
{
    /// <summary>(2), (6), (B.1) and (B.6).</summary>
    None = 1,

    /// <summary>(3), (7) and (B.3): no buoyancy, surface tension or temperature.</summary>
    MassesOnly = 2,

    /// <summary>(B.2): no buoyancy or surface tension.</summary>
    NoBuoyancy = 3,
}

/// <summary>The formula that gives the area at each balance, and why it is not the one that was asked for.</summary>
internal sealed record AreaFormula(bool IsDirect, bool Distorts, Simplification Simplification, Remark? Fallback = null)
{
    public string Number =>
        (IsDirect, Simplification) switch
        {
            (false, Simplification.None) => Distorts ? "6" : "2",
            (false, _) => Distorts ? "7" : "3",
            (true, Simplification.None) => Distorts ? "B.6" : "B.1",
            (true, Simplification.NoBuoyancy) => "B.2",
            (true, _) => "B.3",
        };

    public string Clause => IsDirect ? "B" : "7.3.8";

    /// <summary>7.3.8.1: (3) and (7) only if the start point moved by no more than a mass worth a tenth of the MPE there.</summary>
    public static AreaFormula ForInitialBalance(
        LiquidPistonGauge gauge,
        Simplification asked,
        decimal startPressure,
        decimal? trimMg,
        decimal? gravityMS2
    )
    {
        const string clause = "7.3.8.1";
        var mpePa = gauge.MpePercent(gauge.Range.ToMpa(startPressure)) / 100 * gauge.Range.ToPa(startPressure);
        var allowedMg = 0.1m * mpePa * (gauge.NominalAreaCm2 / 1e4m) * 1e6m / gravityMS2;
        return Allow(
            gauge,
            isDirect: false,
            asked,
            (asked, trimMg, allowedMg) switch
            {
                (Simplification.None, _, _) => null,
                (Simplification.NoBuoyancy, _, _) => new("formula_fallback.method", clause),
                (_, { } trim, { } allowed) => Math.Abs(trim) <= allowed
                    ? null
                    : new("formula_fallback.trim", clause, trim, Rounding.ToDouble(allowed)),
                _ => new("formula_fallback.recheck", clause),
            }
        );
    }

    /// <summary>B.1, notes 1 and 2. Ruling: the materials match if their expansion coefficients differ by no more than 1e-6/°C.</summary>
    public static AreaFormula ForDirectBalance(
        LiquidPistonGauge gauge,
        Simplification asked,
        decimal expansionPerC,
        decimal standardExpansionPerC
    ) =>
        Allow(
            gauge,
            isDirect: true,
            asked,
            asked switch
            {
                Simplification.None => null,
                _ when gauge.Distorts || gauge.Class < 0.01m => new("formula_fallback.gauge", "B.1"),
                Simplification.MassesOnly when Math.Abs(expansionPerC - standardExpansionPerC) > 1e-6m => new(
                    "formula_fallback.materials",
                    "B.1"
                ),
                _ => null,
            }
        );

    private static AreaFormula Allow(LiquidPistonGauge gauge, bool isDirect, Simplification asked, Remark? objection) =>
        new(isDirect, gauge.Distorts, objection is null ? asked : Simplification.None, objection);
}
