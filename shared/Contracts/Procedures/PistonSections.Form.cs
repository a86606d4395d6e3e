using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Procedures;

/// <summary>The parts that the forms of piston gauges share.</summary>
internal static class PistonSections
{
    /// <summary>A measured value, or else a city. The formula's latitude and altitude have less call.</summary>
    public static FormBox[] Gravity(FormPlace<Gravity> gravity, FormNeed need, FormNeed byFormula) =>
        [
            gravity.Box(need, it => it.MeasuredMS2),
            gravity.Box(need == Required ? Optional : need, it => it.City),
            gravity.Box(byFormula, it => it.LatitudeDeg),
            gravity.Box(byFormula, it => it.AltitudeM),
        ];

    public static FormBox[] Load(FormPlace<PistonLoad> load, FormNeed density) =>
        [load.Required(it => it.MassKg), load.Required(it => it.TemperatureC), load.Box(density, it => it.DensityKgM3)];

    public static FormTable Weights(FormPlace<Weight> weight, FormNeed need, FormNeed mainWeights) =>
        new(
            "weights",
            weight.Path,
            weight.Required(it => it.Id),
            weight.Box(mainWeights, it => it.Piston),
            weight.Optional(it => it.NominalPressure),
            weight.Box(mainWeights, it => it.Sequence),
            weight.Occasional(it => it.NominalMassKg),
            weight.Occasional(it => it.NominalIsTrueMass),
            weight.Optional(it => it.DensityKgM3),
            weight.Occasional(it => it.ConventionalMassKg),
            weight.Optional(it => it.MassKg),
            weight.Occasional(it => it.Superseded)
        )
        {
            Need = need,
            Results = ["targetKg", "errorPercent"],
            ResultRows = evaluation => evaluation.Weights,
        };

    public static FormBoxes Uncertainty(FormPlace<UncertaintyInputs> inputs, params FormBox[] own) =>
        new(
            "uncertainty",
            inputs.Path,
            [
                inputs.Occasional(it => it.MassRelative),
                .. own,
                inputs.Occasional(it => it.GravityRelative),
                inputs.Occasional(it => it.AirDensityKgM3),
                inputs.Occasional(it => it.TemperatureHalfWidthC),
                inputs.Occasional(it => it.TiltArcmin),
                inputs.Occasional(it => it.TiltHalfWidthArcmin),
                inputs.Occasional(it => it.DiscriminationHalfWidthMg),
                inputs.Occasional(it => it.CoverageFactor),
            ]
        );
}
