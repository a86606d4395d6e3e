using System.Collections.Concurrent;
using Calibration.Contracts.V1;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>
/// The record forms. A line lists fields by their path from the section's own, or from the record's after a /. A message stands for all its fields,
/// *3 asks for three boxes, and $ is the procedure's body. A field that no line lists is read all the same, and gets a box when it has a value.
/// </summary>
internal static class Layouts
{
    private const string Instrument = "/customer name manufacturer model serial";
    private const string Verified = "accuracyClass range /procedure /kind /intervalMonths";
    private const string Calibrated = "accuracyClass range /procedure /intervalMonths";
    private const string Room = "/date /place temperaturesC*2 humidityPercent soakHours";
    private const string Air =
        "airDensityKgM3 barometerHpa gravity.measuredMS2 gravity.city gravity.latitudeDeg gravity.altitudeM";
    private const string Standard = "name serial model certificate validUntil";
    private const string UseGravity =
        "useGravity.measuredMS2 useGravity.city useGravity.latitudeDeg useGravity.altitudeM";
    private const string Checks =
        "appearance.ok appearance.note pistonSystem.ok pistonSystem.note weightsCondition.ok weightsCondition.note";
    private const string Motion = "perpendicularityArcmin*2 rotationSeconds*3 fallRatesMmPerMin*3";
    private const string Loads =
        "standard.massKg standard.temperatureC standard.densityKgM3 test.massKg test.temperatureC test.densityKgM3";
    private const string Weights =
        "id piston nominalPressure sequence nominalMassKg nominalIsTrueMass densityKgM3 conventionalMassKg massKg superseded";

    private static readonly ConcurrentDictionary<string, Layout> Built = new();

    public static Layout Of(string procedure) =>
        Built.GetOrAdd(procedure, static id => ProcedureNames.Bodies[id].FieldNumber switch
            {
                Record.PistonGaugeFieldNumber => PistonGauge(id),
                Record.DualPistonFieldNumber => DualPiston(id),
                Record.TransmitterFieldNumber => Transmitter(id),
                Record.RedOilFieldNumber => RedOil(id),
                _ => FullPressure(id),
            });

    /// <summary>JJG 59-2022, annex C.</summary>
    private static Layout PistonGauge(string id) =>
        new Layout(id, columns: 10)
            .Boxes("instrument", "instrument", Instrument, Verified, "/$.nominalAreaCm2 /$.expansionPerC /$.previous")
            .Boxes("environment", "environment", Room + " otherTemperaturesC", Air + " /$.medium /$.viscosityMm2S")
            .Boxes("standard", "standard", Standard, "accuracyClass range piston primary")
            .Boxes(
                "checks",
                "$",
                Checks,
                "perpendicularityArcmin*2 discriminationMg leak.testPressure leak.drops*2",
                "rotationPressure rotationSeconds*3 fallRatePressure fallRatesMmPerMin*3"
            )
            .Boxes("area", "$.crossFloat", "method formula head.heightM head.densityKgM3 surfaceTensionNPerM")
            .Boxes("start", "$.crossFloat.start", $"pressure {Loads} /$.crossFloat.recheck")
            .Table("points", "$.crossFloat.points", $"stroke pressure {Loads} fluidDensityKgM3 superseded")
            .Boxes("useGravity", "$", UseGravity)
            .Table("weights", "$.weights", Weights)
            .Boxes(
                "uncertainty",
                "$.crossFloat.uncertainty",
                "massRelative standardMassRelative standardAreaRelative gravityRelative airDensityKgM3",
                "temperatureHalfWidthC tiltArcmin tiltHalfWidthArcmin discriminationHalfWidthMg coverageFactor"
            )
            .Finish();

    /// <summary>JJG 159-2008, annex A.</summary>
    private static Layout DualPiston(string id) =>
        new Layout(id, columns: 10)
            .Boxes("instrument", "instrument", Instrument, Verified)
            .Boxes(
                "environment",
                "environment",
                Room,
                "otherTemperaturesC gravity.measuredMS2 gravity.city /$.medium /$.viscosityMm2S"
            )
            .Boxes("standard", "standard", Standard, "accuracyClass range piston.a0Cm2")
            .Boxes("checks", "$", Checks, "leak.testPressure leak.drops discriminationMg kRun.recheck areaRun.recheck")
            .Boxes("differential", "$.differential", Motion)
            .Boxes("simple", "$.simple", Motion)
            .Table("kRun", "$.kRun.points", "stroke simpleKg differentialKg superseded")
            .Table("areaRun", "$.areaRun.points", "stroke standardKg testKg superseded")
            .Boxes("useGravity", "$", UseGravity)
            .Table("weights", "$.weights", Weights)
            .Finish();

    /// <summary>JJG 882-2019, annex B.</summary>
    private static Layout Transmitter(string id) =>
        new Layout(id, columns: 8)
            .Boxes(
                "instrument",
                "instrument",
                Instrument,
                Verified,
                "/$.type /$.output /$.characteristic /$.mandatory /$.adjustable"
            )
            .Boxes(
                "environment",
                "environment",
                Room + " changeCPer10Min /$.warmUpMinutes",
                "/$.medium /$.head.heightM /$.head.densityKgM3 gravity.measuredMS2 gravity.city onSiteEvaluation"
            )
            .Boxes("standard", "standard", Standard, "accuracyClass range mpe")
            .Boxes("meter", "meter", Standard, "accuracyClass range mpe", "/$.resistor /$.decimals")
            .Boxes("span", "$.spans", "lower upper")
            .Table(
                "asFound",
                "$.spans.asFound",
                "cycle stroke pressure actualPressure output superseded",
                byStroke: true,
                onlyIfFilled: true
            )
            .Table(
                "readings",
                "$.spans.readings",
                "cycle stroke pressure actualPressure output superseded",
                byStroke: true
            )
            .Boxes(
                "checks",
                "$",
                "insulationMohm*3 dielectric.ok dielectric.waived",
                "leak.testPressure leak.drops appearance.ok appearance.note"
            )
            .Boxes(
                "staticPressure",
                "$.staticPressure",
                "/$.ratedPressureMpa pressureMpa outputAtAtmosphere outputAtPressure limitPercent"
            )
            .Finish();

    /// <summary>The specification for red-oil manometers, annex A.</summary>
    private static Layout RedOil(string id) =>
        new Layout(id, columns: 8)
            .Boxes("instrument", "instrument", Instrument, Calibrated)
            .Boxes("environment", "environment", Room)
            .Boxes("standard", "standard", Standard, "accuracyClass range mpe")
            .Boxes("checks", "$", "zeroAdjuster.ok zeroAdjuster.note tightness.ok tightness.note")
            .Table("segments", "$.segments", "from division")
            .Table(
                "readings",
                "$.readings",
                "cycle stroke pressure actualPressure indication superseded",
                byStroke: true
            )
            .Finish();

    /// <summary>No regulation prints a form for the full-pressure method, so it follows that of JJG 59.</summary>
    private static Layout FullPressure(string id) =>
        new Layout(id, columns: 6)
            .Boxes(
                "instrument",
                "instrument",
                Instrument,
                Calibrated,
                "/$.nominalAreaCm2 /$.expansionPerC /$.lambdaPerMpa"
            )
            .Boxes("environment", "environment", Room, Air)
            .Boxes("standard", "standard", Standard, "accuracyClass range")
            .Boxes("area", "$", "head surfaceTensionNPerM")
            .Table("points", "$.points", "stroke pressure test.massKg test.temperatureC test.densityKgM3 superseded")
            .Boxes(
                "uncertainty",
                "$.uncertainty",
                "massRelative standardPressureRelative gravityRelative airDensityKgM3 lambdaPerMpa",
                "temperatureHalfWidthC tiltArcmin tiltHalfWidthArcmin discriminationHalfWidthMg coverageFactor"
            )
            .Finish();
}
