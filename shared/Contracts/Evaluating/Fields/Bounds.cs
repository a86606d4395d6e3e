using Calibration.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>
/// The values that a field can physically have, both ends included. They are far wider than any regulation's limits: they catch a slip of
/// sign or unit, such as a density in g/cm³, and leave judging to the procedure.
/// </summary>
internal readonly record struct Bounds(double Least, double Most)
{
    private const double Tiny = 1e-12,
        Huge = 1e12;

    public static Bounds Of(FieldDescriptor field) =>
        field.JsonName switch
        {
            "densityKgM3" when field.ContainingType == FluidHead.Descriptor => new(Tiny, 25000),
            "lambdaPerMpa" when field.ContainingType == UncertaintyInputs.Descriptor => new(0, 1e-3),
            "pressure"
                when field.ContainingType == Balance.Descriptor
                    || field.ContainingType == StartPoint.Descriptor
                    || field.ContainingType == FullPressure.Types.Point.Descriptor => new(Tiny, Huge),
            "fluidDensityKgM3" => new(Tiny, 25000),
            "densityKgM3" => new(500, 25000),
            "massKg"
            or "nominalMassKg"
            or "conventionalMassKg"
            or "simpleKg"
            or "differentialKg"
            or "standardKg"
            or "testKg" => new(Tiny, 1e5),
            "a0Cm2" or "apMaxCm2" or "nominalAreaCm2" => new(Tiny, 1e4),
            "expansionPerC" or "lambdaPerMpa" => new(-1e-3, 1e-3),
            "temperatureC" or "temperaturesC" or "otherTemperaturesC" => new(-60, 100),
            "humidityPercent"
            or "percentOfReading"
            or "percentOfSpan"
            or "areaMpePercent"
            or "mpePercent"
            or "limitPercent" => new(0, 100),
            "accuracyClass" or "coverageFactor" => new(Tiny, 100),
            "airDensityKgM3" => new(0, 5),
            "barometerHpa" => new(400, 1200),
            "measuredMS2" => new(9.7, 9.9),
            "latitudeDeg" => new(-90, 90),
            "altitudeM" => new(-500, 9000),
            "heightM" => new(-1000, 1000),
            "surfaceTensionNPerM"
            or "halfWidthMS2"
            or "massRelative"
            or "standardMassRelative"
            or "standardAreaRelative"
            or "standardPressureRelative"
            or "gravityRelative" => new(0, 1),
            "tiltArcmin" => new(-5400, 5400),
            "intervalMonths" => new(1, 1200),
            "cycle" or "sequence" => new(1, 10000),
            "decimals" => new(0, 15),
            "viscosityMm2S" or "division" or "minSpan" or "maxSpan" or "ratedPressureMpa" or "ohms" => new(Tiny, Huge),
            "soakHours"
            or "warmUpMinutes"
            or "perpendicularityArcmin"
            or "rotationSeconds"
            or "fallRatesMmPerMin"
            or "discriminationMg"
            or "insulationMohm"
            or "absolute"
            or "pressureMpa"
            or "heightHalfWidthM"
            or "densityHalfWidthKgM3"
            or "temperatureHalfWidthC"
            or "tiltHalfWidthArcmin"
            or "discriminationHalfWidthMg" => new(0, Huge),
            _ => new(-Huge, Huge),
        };

    public bool Contains(double value) => value >= Least && value <= Most;

    public void Check(double value, string path, FaultLog log)
    {
        if (!Contains(value))
        {
            var key =
                !double.IsFinite(value) ? "finite"
                : value <= 0 && Least == Tiny ? "positive"
                : value < 0 && Least == 0 ? "negative"
                : "bounds";
            log.Add(path, missing: false, key, value, Least, Most);
        }
    }
}
