using Calibration.Metrology.Judging;
using Calibration.Metrology.Loading;
using static Calibration.Metrology.Rounding;

namespace Calibration.Metrology.Pistons;

/// <summary>The item <c>masses</c>: JJG 59 7.3.10 and JJG 159 6.3.11.</summary>
internal static class WeightMasses
{
    /// <summary>
    /// Adds a row for each weight, and gives the largest error in percent; null if there are no weights or one has no
    /// target.
    /// </summary>
    /// <param name="sheet">Where the rows go.</param>
    /// <param name="weights">The weights.</param>
    /// <param name="targetKg">The true mass that a weight marked in pressure should have; null while the area is unknown.</param>
    public static decimal? Compare(Assessment sheet, IReadOnlyList<Weighing> weights, Func<Weighing, double?> targetKg)
    {
        var errors = new List<decimal?>();
        var slips = new List<Remark>();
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
            if (Slip(weight, truePerConventional, errorPercent, sheet["masses"].MethodClause) is { } slip)
            {
                slips.Add(slip);
            }
        }

        sheet.Reject(slips.DistinctBy(slip => slip.Key));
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

    /// <summary>
    /// Warns that the weights that were weighed do not make the upper limit. A set that is marked in mass may fall
    /// short by 1 %.
    /// </summary>
    public static void CheckReach(
        Assessment sheet,
        IReadOnlyList<Weighing> weights,
        PressureRange range,
        decimal areaCm2
    )
    {
        var reach = range.FromPa(
            weights.Sum(weight =>
                Math.Max(0, weight.NominalPressurePa ?? PistonSlips.PressurePa(weight.NominalMassKg!.Value, areaCm2))
            )
        );
        var needed = weights.Any(weight => weight.NominalMassKg is not null) ? 0.99m * range.Upper : range.Upper;
        if (InclusiveLimit.IsExceeded(reach, needed))
        {
            sheet.Warnings.Add(
                new(
                    "weights_incomplete",
                    sheet["masses"].MethodClause,
                    ToSignificant(reach, 4),
                    range.Upper,
                    range.Unit
                )
                {
                    Printed = true,
                }
            );
        }
    }

    /// <summary>A weight's two masses agree within 0.1 %, and no wear or adjustment takes it 5 % from its mark.</summary>
    private static Remark? Slip(Weighing weight, decimal truePerConventional, decimal? errorPercent, string clause)
    {
        if (
            weight is { TrueMassKg: { } trueMass, ConventionalMassKg: { } conventional }
            && Math.Abs(conventional * truePerConventional - trueMass) > 0.001m * trueMass
        )
        {
            return new("implausible.masses", clause, weight.Id, trueMass, conventional);
        }

        return errorPercent is { } error && Math.Abs(error) > 5
            ? new("implausible.weight", clause, weight.Id, ToDouble(error))
            : null;
    }
}
