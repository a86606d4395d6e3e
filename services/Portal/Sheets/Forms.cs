using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Portal.Sheets;

/// <summary>A part of a form, which holds a message or a list that is found by its path from the procedure's body.</summary>
internal abstract record Part(string Path);

/// <summary>Labelled boxes. A message stands for all its fields, and no field for the part's own; *3 asks for three boxes; / starts from the record.</summary>
/// <param name="Title">A key of the portal's texts; the name of the message if empty.</param>
internal sealed record Boxes(string Title, string Path, string Fields, bool Rare = false) : Part(Path);

/// <summary>A row for each element of a list. Its other fields get a column when they are asked for or filled.</summary>
/// <param name="Results">The names of the results that stand beside each row.</param>
/// <param name="ByStroke">A row for each pressure, and a column for each cycle and stroke.</param>
internal sealed record Listing(
    string Path,
    string Columns,
    string Results = "",
    bool ByStroke = false,
    bool Rare = false,
    string Hint = ""
) : Part(Path);

/// <summary>The same parts for each element of a list, such as each span.</summary>
internal sealed record Each(string Path, params Listing[] Parts) : Part(Path);

/// <summary>The printed forms. A field that none of a form's parts lists gets a box under "More", so a new procedure needs no form to begin with.</summary>
internal static class Forms
{
    private const string Room =
        "/customer /date /place /environment.temperaturesC*2 /environment.humidityPercent /environment.soakHours";
    private const string Gravity = "/environment.gravity.measuredMS2 /environment.gravity.city";
    private const string Inspections = "appearance.ok pistonSystem.ok weightsCondition.ok";
    private const string Motion = "perpendicularityArcmin*2 rotationSeconds*3 fallRatesMmPerMin*3";
    private const string UseGravity = "useGravity.city useGravity.measuredMS2";
    private const string Weighed = "targetKg errorPercent";

    public static IReadOnlyList<Part> Of(Record record) =>
        Procedures.Of(record).Body.FieldNumber switch
        {
            // JJG 59-2022, annex C.
            Record.PistonGaugeFieldNumber
                when (record.PistonGauge?.CrossFloat?.Method == CrossFloat.Types.Method.Direct) is var direct =>
            [
                new Boxes("sheet.conditions", "", $"{Room} {Gravity} medium nominalAreaCm2 expansionPerC {UseGravity}"),
                new Boxes(
                    "sheet.checks",
                    "",
                    $"{Inspections} discriminationMg perpendicularityArcmin*2 leak.testPressure leak.drops rotationPressure rotationSeconds*3 fallRatePressure fallRatesMmPerMin*3"
                ),
                direct
                    ? new Boxes("", "crossFloat", "method head.heightM head.densityKgM3 surfaceTensionNPerM")
                    : new Boxes(
                        "",
                        "crossFloat",
                        "method start.pressure start.standard.massKg start.standard.temperatureC start.test.massKg start.test.temperatureC"
                    ),
                new Listing(
                    "crossFloat.points",
                    "standard.massKg standard.temperatureC standard.densityKgM3 test.massKg test.temperatureC test.densityKgM3",
                    "areaCm2",
                    Hint: direct ? "sheet.whole_loads" : "sheet.added_loads"
                ),
                .. direct ? [] : new Part[] { new Boxes("", "crossFloat.recheck", "") },
                new Listing(
                    "weights",
                    "piston nominalPressure sequence densityKgM3 massKg",
                    Weighed,
                    Hint: "sheet.weights"
                ),
                new Boxes("", "previous", "", Rare: true),
                new Boxes("", "crossFloat.uncertainty", "", Rare: true),
            ],

            // JJG 159-2008, annex A.
            Record.DualPistonFieldNumber =>
            [
                new Boxes("sheet.conditions", "", $"{Room} {Gravity} medium {UseGravity}"),
                new Boxes("sheet.checks", "", $"{Inspections} discriminationMg leak.testPressure leak.drops"),
                new Boxes("", "differential", Motion),
                new Boxes("", "simple", Motion),
                new Listing("kRun.points", "differentialKg", "k errorPercent", Hint: "sheet.added_loads"),
                new Boxes("", "kRun.recheck", ""),
                new Listing("areaRun.points", "testKg", "areaCm2 errorPercent", Hint: "sheet.added_loads"),
                new Boxes("", "areaRun.recheck", ""),
                new Listing("weights", "nominalPressure densityKgM3 massKg", Weighed, Hint: "sheet.weights"),
            ],

            // JJG 882-2019, annex B.
            Record.TransmitterFieldNumber
                when (record.Transmitter?.Resistor is null ? "output" : "voltageV") is var output =>
            [
                new Boxes("sheet.conditions", "", $"{Room} warmUpMinutes type output"),
                new Each(
                    "spans",
                    new("asFound", output, "error", ByStroke: true, Rare: true),
                    new("readings", output, "idealOutput error hysteresis", ByStroke: true)
                ),
                new Boxes(
                    "sheet.checks",
                    "",
                    "appearance.ok leak.testPressure leak.drops insulationMohm dielectric.ok"
                ),
                .. record.Transmitter?.Type == Transmitter.Types.Type.Differential
                    ? new Part[]
                    {
                        new Boxes(
                            "",
                            "staticPressure",
                            "/transmitter.ratedPressureMpa pressureMpa outputAtAtmosphere outputAtPressure limitPercent"
                        ),
                    }
                    : [],
            ],

            // The specification for red-oil manometers, annex A.
            Record.RedOilFieldNumber =>
            [
                new Boxes("sheet.conditions", "", Room),
                new Boxes("sheet.checks", "", "zeroAdjuster.ok tightness.ok"),
                new Listing("segments", "division"),
                new Listing("readings", "indication", "error hysteresis expandedU", ByStroke: true),
            ],

            Record.FullPressureFieldNumber =>
            [
                new Boxes(
                    "sheet.conditions",
                    "",
                    $"{Room} {Gravity} nominalAreaCm2 expansionPerC lambdaPerMpa head.heightM head.densityKgM3"
                ),
                new Listing(
                    "points",
                    "test.massKg test.temperatureC test.densityKgM3",
                    "areaCm2",
                    Hint: "sheet.whole_loads"
                ),
                new Boxes("", "uncertainty", "", Rare: true),
            ],

            _ => [new Boxes("sheet.conditions", "", Room)],
        };
}
