using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Calculating;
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
                Figures.Digits(weight.NominalPressure, 12),
                $"({weight.Formula})",
                Figures.Decimals(weight.TargetKg, 7),
                Figures.Decimals(weight.TargetConventionalKg, 7),
                weight.HasMassKg ? Figures.Decimals(weight.MassKg, 7) : "",
                weight.HasChangeMg ? Figures.Signed(weight.ChangeMg, 1) : ""
            );
        }

        report
            .Line($"{report["calculating.gravity"]}  {Figures.Digits(result.GravityMS2, 8)} m/s²")
            .Line()
            .Add(table)
            .Findings("report.warnings", result.Warnings);
    }
}
