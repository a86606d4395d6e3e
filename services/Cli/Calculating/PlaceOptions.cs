using System.CommandLine;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Calculating;

/// <summary>The gravity and the air of the place where weights are used.</summary>
internal sealed class PlaceOptions
{
    private readonly NumberOption measured = new(
        "--gravity",
        "m/s²",
        "Measured gravity. Give this, or --city, or --latitude and --altitude."
    );
    private readonly Option<string> city = new("--city")
    {
        HelpName = "name",
        Description = "A city of the regulations' gravity table, in Chinese.",
    };
    private readonly NumberOption latitude = new(
        "--latitude",
        "degrees",
        "The latitude, from which gravity is computed."
    );
    private readonly NumberOption altitude = new("--altitude", "m", "The altitude, with --latitude.");

    public PlaceOptions(Command command)
    {
        foreach (var option in new[] { measured, city, latitude, altitude, AirDensity })
        {
            command.Options.Add(option);
        }
    }

    public NumberOption AirDensity { get; } =
        new("--air-density", "kg/m³", "The density of the air: 1.2 by default, and 0 in absolute mode.");

    public Gravity Gravity(ParseResult line)
    {
        var gravity = new Gravity { City = line.GetValue(city) ?? "" };
        measured.IfGiven(line, value => gravity.MeasuredMS2 = value);
        latitude.IfGiven(line, value => gravity.LatitudeDeg = value);
        altitude.IfGiven(line, value => gravity.AltitudeM = value);
        return gravity;
    }
}
