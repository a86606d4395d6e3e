using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Calculating;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Calculating;

/// <summary><c>calib trim</c>: the masses that a set needs at another place.</summary>
internal sealed class TrimCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The gauge with its weights, as JSON." };

    public Command Create()
    {
        var command = new Command(
            "trim",
            "Compute the masses that make a set's marked pressures under another place's gravity."
        )
        {
            file,
        };
        var place = new PlaceOptions(command);
        return Report.Printing(command, line => Run(line, place));
    }

    private Answer Run(ParseResult line, PlaceOptions place)
    {
        var path = line.GetRequiredValue(file);
        var request = new TrimRequest { Gravity = place.Gravity(line), Gauge = Origins.Read<GaugeWithWeights>(path) };
        place.AirDensity.IfGiven(line, value => request.AirDensityKgM3 = value);
        var result = Origins.InRequest(path, "gauge", () => Calculators.Trim(request));
        return new(result, report => Describe(result, request.Gauge.Unit, report));
    }

    private static void Describe(TrimResult result, string unit, Report report)
    {
        var table = new Table("lrrrrrr").Row(report["trim.columns", unit].Split('|'));
        foreach (var weight in result.Weights)
        {
            table.Row(
                weight.Id,
                Figure.Short(weight.NominalPressure, 12),
                $"({weight.Formula})",
                Figure.Fixed(weight.TargetKg, 7).Number,
                Figure.Fixed(weight.TargetConventionalKg, 7).Number,
                weight.HasMassKg ? Figure.Fixed(weight.MassKg, 7).Number : "",
                weight.HasChangeMg ? Figure.Fixed(weight.ChangeMg, 1).Signed().Number : ""
            );
        }

        report
            .Line($"{report["calculating.gravity"]}  {Figure.Short(result.GravityMS2, 8)} m/s²")
            .Line()
            .Add(table)
            .Findings("report.warnings", result.Warnings);
    }
}
