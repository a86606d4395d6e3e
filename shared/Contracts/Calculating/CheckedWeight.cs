using Calibration.Contracts.V1;
using Calibration.Metrology.Loading;

namespace Calibration.Contracts.Calculating;

/// <summary>One piece of a set, with its masses as true masses.</summary>
internal sealed class CheckedWeight
{
    public CheckedWeight(Weight weight, string path, RequestCheck check)
    {
        (Path, Id, IsPiston) = (path, weight.Id, weight.Piston);
        if (Id.Length == 0)
        {
            check.Missing(path + ".id");
        }

        DensityKgM3 = check.Optional(
            path + ".densityKgM3",
            weight.HasDensityKgM3,
            weight.DensityKgM3,
            InputBounds.SolidDensityKgM3
        ) ?? ConventionalMass.DensityKgM3;
        var toTrue = ConventionalMass.TruePerConventional(DensityKgM3);
        WeighedKg = weight is { HasMassKg: true, HasConventionalMassKg: true }
            ? check.Refuse(path, "either", "massKg", "conventionalMassKg")
            : check.Optional(path + ".massKg", weight.HasMassKg, weight.MassKg, InputBounds.MassKg)
                ?? toTrue
                    * check.Optional(
                        path + ".conventionalMassKg",
                        weight.HasConventionalMassKg,
                        weight.ConventionalMassKg,
                        InputBounds.MassKg
                    );
        NominalKg =
            (weight.NominalIsTrueMass ? 1 : toTrue)
            * check.Optional(
                path + ".nominalMassKg",
                weight.HasNominalMassKg,
                weight.NominalMassKg,
                InputBounds.MassKg
            );
        NominalPressure = weight is { HasNominalPressure: true, NominalPressure: 0 }
            ? check.Refuse(path + ".nominalPressure", "zero")
            : check.Optional(
                path + ".nominalPressure",
                weight.HasNominalPressure,
                weight.NominalPressure,
                InputBounds.Signed
            );
        Sequence = weight.HasSequence ? weight.Sequence : null;
        check.Optional(path + ".sequence", weight.HasSequence, weight.Sequence, new(1, Calculators.MostWeights));
        if (weight.HasSequence && (IsPiston || IsForVacuum))
        {
            check.Refuse(path + ".sequence", "not_main");
        }
    }

    public string Path { get; }

    public string Id { get; }

    public bool IsPiston { get; }

    public int? Sequence { get; }

    public double DensityKgM3 { get; }

    public double? WeighedKg { get; }

    public double? NominalKg { get; }

    public double? NominalPressure { get; }

    /// <summary>Such a weight goes on the other piston of a dual-piston gauge.</summary>
    public bool IsForVacuum => NominalPressure < 0;
}
