using Calibration.Contracts.V1;
using Calibration.Metrology.Loading;

namespace Calibration.Contracts.Calculating;

/// <summary>What a set's weights must weigh at a place.</summary>
internal static class TrimCalculator
{
    public static TrimResult Calculate(TrimRequest request)
    {
        var check = new RequestCheck();
        var given = request.Gauge ?? new();
        var gauge = new CheckedGauge(given, check);
        var gravity = check.GravityMS2(request.Gravity);
        var air = check.AirDensityKgM3(request.HasAirDensityKgM3, request.AirDensityKgM3);
        var marked = gauge.Weights.Where(weight => weight.NominalPressure is not null).ToArray();
        var k = marked.Any(weight => weight.IsForVacuum)
            ? check.Optional("gauge.k", given.HasK, given.K, InputBounds.Ratio) ?? check.Missing("gauge.k", "k")
            : 1;
        if (marked.Length == 0)
        {
            check.Missing("gauge.weights", "none_marked");
        }

        check.ThrowIfAny();
        gauge.WarnIfDistortionIsLeftOut(
            marked.Sum(weight => Math.Max(0, weight.NominalPressure!.Value)) * gauge.PascalsPerUnit,
            check
        );
        if (!request.Gravity!.HasMeasuredMS2)
        {
            check.Warn("gravity_not_measured", "E");
        }

        if (gauge.LambdaPerMpa is not null && gauge.Main.DistinctBy(weight => weight.NominalPressure).Skip(1).Any())
        {
            check.Warn("unequal_main_weights", "7.3.10");
        }

        return new()
        {
            GravityMS2 = gravity,
            Weights = { marked.Select(Trim) },
            Warnings = { check.Warnings },
        };

        TrimmedWeight Trim(CheckedWeight weight)
        {
            var mark = new MarkedWeight(
                Math.Abs(weight.NominalPressure!.Value) * gauge.PascalsPerUnit,
                weight.DensityKgM3,
                gauge.LambdaPerMpa is null ? null : weight.Sequence
            );
            var targetKg = mark.TargetKg(
                weight.IsForVacuum ? gauge.A0Cm2 / k : gauge.A0Cm2,
                gauge.LambdaPerMpa ?? 0,
                gravity,
                air
            );
            if (targetKg is not > 0)
            {
                throw RequestCheck.Refusal("gauge.piston.lambdaPerMpa", "unbalanced");
            }

            var trimmed = new TrimmedWeight
            {
                Id = weight.Id,
                NominalPressure = weight.NominalPressure.Value,
                Formula = mark.Sequence is null ? "9" : "10",
                TargetKg = targetKg,
                TargetConventionalKg = targetKg / ConventionalMass.TruePerConventional(weight.DensityKgM3),
            };
            if (weight.WeighedKg is { } weighedKg)
            {
                (trimmed.MassKg, trimmed.ChangeMg) = (weighedKg, (targetKg - weighedKg) * 1e6);
            }

            return trimmed;
        }
    }
}
