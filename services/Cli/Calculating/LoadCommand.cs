using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Calculating;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Calculating;

/// <summary><c>calib load</c>: which weights make a pressure.</summary>
internal sealed class LoadCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The gauge with its weights, as JSON." };
    private readonly Argument<string> pressure = new("PRESSURE")
    {
        Description = "The pressure wanted, in the file's unit.",
    };
    private readonly NumberOption temperature = new("--temperature", "°C", "The piston's temperature: 20 by default.");
    private readonly NumberOption height = new(
        "--height",
        "m",
        "How far the point of use lies below the piston's reference level."
    );
    private readonly NumberOption fluidDensity = new(
        "--fluid-density",
        "kg/m³",
        "The density of the fluid, with --height."
    );
    private readonly NumberOption reference = new(
        "--reference",
        "Pa",
        "The pressure above the piston, in absolute mode."
    );
    private readonly NumberOption trimStep = new(
        "--trim-step",
        "mg",
        "The smallest trim weight: 1 by default, and 0 if there are none."
    );

    public Command Create()
    {
        var command = new Command(
            "load",
            "Choose the weights that make a pressure, with the trim mass and the pressure really made."
        )
        {
            file,
            pressure,
            temperature,
            height,
            fluidDensity,
            reference,
            trimStep,
        };
        var place = new PlaceOptions(command);
        return Report.Printing(command, line => Run(line, place));
    }

    private Answer Run(ParseResult line, PlaceOptions place)
    {
        var path = line.GetRequiredValue(file);
        var request = new LoadRequest
        {
            Pressure = NumberOption.Parse(pressure.Name, line.GetRequiredValue(pressure)),
            Gravity = place.Gravity(line),
            Gauge = Origins.Read<GaugeWithWeights>(path),
        };
        place.AirDensity.IfGiven(line, value => request.AirDensityKgM3 = value);
        temperature.IfGiven(line, value => request.TemperatureC = value);
        height.IfGiven(line, value => (request.Head ??= new()).HeightM = value);
        fluidDensity.IfGiven(line, value => (request.Head ??= new()).DensityKgM3 = value);
        reference.IfGiven(line, value => request.ReferencePa = value);
        trimStep.IfGiven(line, value => request.TrimStepMg = value);
        var result = Origins.InRequest(path, "gauge", () => Calculators.Load(request));
        return new(result, report => Describe(result, report));
    }

    private static void Describe(LoadResult result, Report report)
    {
        var pieces = new Table("lr").Row(report["load.columns"].Split('|'));
        foreach (var weight in result.Weights)
        {
            pieces.Row(weight.Id, Figure.Fixed(weight.MassKg, 7).Number);
        }

        report
            .Add(pieces.Row(report["load.total"], Figure.Fixed(result.MassKg, 7).Number))
            .Line()
            .Add(
                new Table("ll")
                    .Row(report["load.trim"], $"{Figure.Short(result.TrimMg, 12)} mg")
                    .Row(report["load.made"], $"{Figure.Short(result.Pressure, 9)} {result.Unit}")
                    .Row(report["load.difference"], $"{Figure.Fixed(result.DifferencePa, 3).Signed().Number} Pa")
                    .Row(report["load.untrimmed"], $"{Figure.Short(result.PressureWithoutTrim, 9)} {result.Unit}")
                    .Row(report["calculating.gravity"], $"{Figure.Short(result.GravityMS2, 8)} m/s²")
            )
            .Findings("report.warnings", result.Warnings);
    }
}
