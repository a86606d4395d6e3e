using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Loading;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Reads the parts that the records of piston gauges share.</summary>
internal static class PistonParts
{
    public static Burden Load(Part load, bool needsTemperature)
    {
        var pieces = load.Each("pieces");
        load.RefuseIf(pieces.Count > 0 && load.Has("massKg"), "massKg", "either", "pieces");
        load.RefuseIf(pieces.Count > 0 && load.Has("densityKgM3"), "densityKgM3", "either", "pieces");
        return new(
            [.. pieces.DefaultIfEmpty(load).Select(piece => (piece.Need("massKg"), Density(piece)))],
            load.NeedIf(needsTemperature, "temperatureC")
        );
    }

    public static Motion Motion(Part piston) =>
        new(
            piston.Numbers("perpendicularityArcmin"),
            piston.Numbers("rotationSeconds"),
            piston.Numbers("fallRatesMmPerMin")
        );

    /// <summary>The inspections, the small tests and the weights. Gravity at the place of use is needed only to judge weights marked in pressure.</summary>
    public static GaugeReadings Gauge(
        Part record,
        Part body,
        PressureRange? range,
        bool areaIsMeasured,
        bool hasMainWeights
    )
    {
        var weights = body.Each("weights", weight => Weighing(weight, range, hasMainWeights));
        var place =
            areaIsMeasured && body.Each("weights").Any(weight => weight.Has("nominalPressure")) ? body : body.Quietly();
        Screening.Gravity(body["useGravity"]);
        return new(
            Checks.Inspection(body["appearance"]),
            Checks.Inspection(body["pistonSystem"]),
            Checks.Inspection(body["weightsCondition"]),
            weights
        )
        {
            ViscosityMm2S = body.Number("viscosityMm2S"),
            DiscriminationMg = body.Number("discriminationMg"),
            Leak = Checks.Leak(body["leak"]),
            UseGravityMS2 = place.Complete<decimal?>(() => Headings.Gravity(place, "useGravity")),
            AirDensityKgM3 = Headings.AirDensityKgM3(record) ?? AirDensity.Conventional,
        };
    }

    public static Influences Influences(Part inputs) =>
        new()
        {
            MassRelative = inputs.Number("massRelative"),
            StandardMassRelative = inputs.Number("standardMassRelative"),
            StandardAreaRelative = inputs.Number("standardAreaRelative"),
            StandardPressureRelative = inputs.Number("standardPressureRelative"),
            GravityRelative = inputs.Number("gravityRelative"),
            AirDensityKgM3 = inputs.Number("airDensityKgM3"),
            LambdaPerMpa = inputs.Number("lambdaPerMpa"),
            TemperatureHalfWidthC = inputs.Number("temperatureHalfWidthC"),
            TiltArcmin = inputs.Number("tiltArcmin"),
            TiltHalfWidthArcmin = inputs.Number("tiltHalfWidthArcmin"),
            DiscriminationHalfWidthMg = inputs.Number("discriminationHalfWidthMg"),
            CoverageFactor = inputs.Number("coverageFactor") ?? 2,
        };

    private static decimal Density(Part mass) => mass.Number("densityKgM3") ?? (decimal)ConventionalMass.DensityKgM3;

    private static Weighing Weighing(Part weight, PressureRange? range, bool hasMainWeights)
    {
        var (pressure, trueMass) = (weight.Number("nominalPressure"), weight.Number("massKg"));
        weight.RefuseIf(pressure == 0, "nominalPressure", "zero");
        weight.RefuseIf(
            pressure is not null && weight.Has("nominalMassKg"),
            "nominalMassKg",
            "either",
            "nominalPressure"
        );
        return new(weight.Text("id"), weight.Flag("piston"), Density(weight))
        {
            NominalMassKg = weight.Number("nominalMassKg")
                ?? (weight.Has("nominalPressure") ? null : weight.Lack("nominalMassKg", 1m, "missing.mark")),
            NominalIsTrueMass = weight.Flag("nominalIsTrueMass"),
            NominalPressurePa = pressure * range?.ToPa(1),
            Sequence = hasMainWeights ? (int?)weight.Number("sequence") : null,
            TrueMassKg = trueMass
                ?? (weight.Has("conventionalMassKg") ? null : weight.Lack("massKg", 1m, "missing.mass")),
            ConventionalMassKg = weight.Number("conventionalMassKg"),
        };
    }
}
