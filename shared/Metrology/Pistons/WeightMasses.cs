using Calibration.Metrology.Judging;
using Calibration.Metrology.Loading;
using static Calibration.Metrology.Rounding;

namespace Calibration.Metrology.Pistons;

/// <summary>The item <c>masses</c>: JJG 59 7.3.10 and JJG 159 6.3.11.</summary>
internal static class WeightMasses
{
    /// <summary>Adds a row for each weight, and gives the largest error in percent; null if there are no weights or one has no target.</summary>
    /// <param name="sheet">Where the rows go.</param>
    /// <param name="weights">The weights.</param>
    /// <param name="targetKg">The true mass that a weight marked in pressure should have; null while the area is unknown.</param>
    public static decimal? Compare(Assessment sheet, IReadOnlyList<Weighing> weights, Func<Weighing, double?> targetKg)
    {
        var errors = new List<decimal?>();
        foreach (var weight in weights)
        {
            var truePerConventional = ToDecimal(ConventionalMass.TruePerConventional(ToDouble(weight.DensityKgM3)));
            var trueMass = weight.TrueMassKg ?? weight.ConventionalMassKg * truePerConventional;
            var conventionalMass = weight.ConventionalMassKg ?? weight.TrueMassKg / truePerConventional;

            // Ruling: a nominal mass is a conventional mass unless the weight says otherwise. A pressure needs a true mass.
            var conventional = weight is { NominalMassKg: not null, NominalIsTrueMass: false };
            var actual = conventional ? conventionalMass : trueMass;
            var target = weight.NominalMassKg ?? (targetKg(weight) is { } computed ? ToDecimal(computed) : null);
            var errorPercent = 100 * (actual - target) / target;
            var beyond = errorPercent is { } error && InclusiveLimit.IsExceeded(sheet["masses"].Limit!.Value, error);
            NamedValues values = new()
            {
                { "targetKg", target },
                { "actualKg", actual },
                { "errorPercent", errorPercent },
                { "trimMg", beyond ? (target - actual) * 1e6m : null },
                { "trueMassKg", trueMass },
                { "conventionalMassKg", conventionalMass },
            };
            sheet.Weights.Add(new(weight.Id, values, beyond) { IsConventionalMass = conventional });
            errors.Add(errorPercent);
        }

        if (errors.Contains(null))
        {
            sheet.Warnings.Add(new("weights_not_judged.area", sheet["masses"].MethodClause));
            return null;
        }

        return errors.Max(error => (decimal?)Math.Abs(error!.Value));
    }

    /// <summary>JJG 59 (9), or (10) for a main weight; JJG 159 (7) and (8).</summary>
    public static double TargetKg(
        Weighing weight,
        decimal areaCm2,
        double lambdaPerMpa,
        decimal gravityMS2,
        decimal airDensityKgM3
    ) =>
        new MarkedWeight(
            ToDouble(Math.Abs(weight.NominalPressurePa!.Value)),
            ToDouble(weight.DensityKgM3),
            weight.Sequence
        ).TargetKg(ToDouble(areaCm2), lambdaPerMpa, ToDouble(gravityMS2), ToDouble(airDensityKgM3));
}
