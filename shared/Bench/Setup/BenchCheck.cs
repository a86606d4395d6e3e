using Calibration.Bench.Drivers;

namespace Calibration.Bench.Setup;

/// <summary>How one instrument of a set-up answered.</summary>
/// <param name="Role">Its field in the set-up file.</param>
/// <param name="Instrument">Who it is, if it said so.</param>
/// <param name="Readings">What it reads now.</param>
/// <param name="Fault">What went wrong, if anything.</param>
public sealed record CheckedInstrument(
    string Role,
    string Instrument,
    IReadOnlyList<Measured> Readings,
    BenchException? Fault
);

/// <summary>Tries the wiring. No pressure is set.</summary>
public static class BenchCheck
{
    /// <summary>
    /// Connects each instrument and reads it once. A meter is only identified, since a reading would change its
    /// function.
    /// </summary>
    public static IEnumerable<CheckedInstrument> Run(Rig rig) =>
        rig.File.Connections.Select(role =>
        {
            var name = "";
            try
            {
                var instrument = rig.Connect<IInstrument>(role.InstrumentAddress)!;
                name = instrument.Name;
                return new CheckedInstrument(role.Role, name, Read(instrument.Driver), null);
            }
            catch (BenchException failure)
            {
                return new(role.Role, name, [], failure);
            }
        });

    private static Measured[] Read(IInstrument instrument) =>
        instrument switch
        {
            HartDevice device when device.ReadLoop() is var (current, percent) =>
            [
                device.ReadPressure(),
                current,
                current with
                {
                    Value = percent,
                    Unit = "%",
                },
                .. device.ReadVariables().Skip(2).OfType<Measured>(),
            ],
            IPressureGauge gauge => [gauge.ReadPressure()],
            IBalance balance when balance.ReadMass() is { } mass => [mass],
            IRoomSensor sensor when sensor.ReadAir() is { } air =>
            [
                new(air.TemperatureC, "°C", air.Raw),
                new(air.HumidityPercent, "%RH", air.Raw),
                .. air.BarometerHpa is { } barometer ? [new(barometer, "hPa", air.Raw)] : Array.Empty<Measured>(),
            ],
            _ => [],
        };
}
