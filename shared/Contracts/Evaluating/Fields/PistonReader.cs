using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Loading;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Reads the parts that the records of piston gauges share.</summary>
internal static class PistonReader
{
    private const decimal ConventionalDensityKgM3 = (decimal)ConventionalMass.DensityKgM3;

    public static PistonLoading Load(RecordPart<PistonLoad> load, bool needsTemperature)
    {
        var pieces = load.Each(l => l.Pieces);
        load.At(l => l.MassKg).RefuseIf(pieces.Count > 0 && load.Message.HasMassKg, "either", "pieces");
        load.At(l => l.DensityKgM3).RefuseIf(pieces.Count > 0 && load.Message.HasDensityKgM3, "either", "pieces");
        var masses = pieces.ConvertAll(piece =>
            (piece.Need(p => p.MassKg), piece.Number(p => p.DensityKgM3) ?? ConventionalDensityKgM3)
        );
        if (masses.Count == 0)
        {
            masses.Add((load.Need(l => l.MassKg), load.Number(l => l.DensityKgM3) ?? ConventionalDensityKgM3));
        }

        return new(masses, load.NeedIf(needsTemperature, l => l.TemperatureC));
    }

    /// <summary>
    /// Gravity at the place of use. It is needed only to judge weights that are marked in pressure against a measured
    /// area.
    /// </summary>
    public static decimal? UseGravity(
        RecordPart<Gravity> gravity,
        FaultSite site,
        bool areaIsMeasured,
        List<RecordPart<Weight>> weights
    )
    {
        Screening.Gravity(gravity);
        var needed = areaIsMeasured && weights.Any(weight => weight.Message.HasNominalPressure);
        var place = needed ? gravity : gravity.Quietly();
        return place.Complete<decimal?>(() => HeadingReader.Gravity(place, site with { Log = place.Log }));
    }

    public static Influences Influences(RecordPart<UncertaintyInputs> inputs) =>
        new()
        {
            MassRelative = inputs.Number(u => u.MassRelative),
            StandardMassRelative = inputs.Number(u => u.StandardMassRelative),
            StandardAreaRelative = inputs.Number(u => u.StandardAreaRelative),
            StandardPressureRelative = inputs.Number(u => u.StandardPressureRelative),
            GravityRelative = inputs.Number(u => u.GravityRelative),
            AirDensityKgM3 = inputs.Number(u => u.AirDensityKgM3),
            LambdaPerMpa = inputs.Number(u => u.LambdaPerMpa),
            TemperatureHalfWidthC = inputs.Number(u => u.TemperatureHalfWidthC),
            TiltArcmin = inputs.Number(u => u.TiltArcmin),
            TiltHalfWidthArcmin = inputs.Number(u => u.TiltHalfWidthArcmin),
            DiscriminationHalfWidthMg = inputs.Number(u => u.DiscriminationHalfWidthMg),
            CoverageFactor = inputs.Number(u => u.CoverageFactor) ?? 2,
        };

    public static Weighing Weighing(RecordPart<Weight> part, PressureRange? range, bool hasMainWeights)
    {
        var weight = part.Message;
        var pressure = part.Number(w => w.NominalPressure);
        var nominalMass = part.Number(w => w.NominalMassKg);
        var trueMass = part.Number(w => w.MassKg);
        part.At(w => w.NominalPressure).RefuseIf(pressure == 0, "zero");
        part.At(w => w.NominalMassKg)
            .RefuseIf(pressure is not null && weight.HasNominalMassKg, "either", "nominalPressure");
        part.At(w => w.NominalMassKg).LackIf(nominalMass is null && !weight.HasNominalPressure, "missing.mark");
        part.At(w => w.MassKg).LackIf(trueMass is null && !weight.HasConventionalMassKg, "missing.mass");
        return new(weight.Id, weight.Piston, part.Number(w => w.DensityKgM3) ?? ConventionalDensityKgM3)
        {
            NominalMassKg = nominalMass,
            NominalIsTrueMass = weight.NominalIsTrueMass,
            NominalPressurePa = pressure * range?.ToPa(1),
            Sequence = hasMainWeights ? (int?)part.Number(w => w.Sequence) : null,
            TrueMassKg = trueMass,
            ConventionalMassKg = part.Number(w => w.ConventionalMassKg),
        };
    }
}
