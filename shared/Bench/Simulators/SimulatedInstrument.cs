using Calibration.Contracts.V1;

namespace Calibration.Bench.Simulators;

/// <summary>The transmitter or manometer of a record, on a simulated line. It errs by about a third of its class: an offset, a bow, hysteresis and seeded noise.</summary>
public sealed class SimulatedInstrument(Record record, Manifold line)
{
    private readonly double pascalsPerUnit = (double)(Drivers.Units.Pascals(record.Instrument?.Range?.Unit ?? "") ?? 1);
    private readonly Random noise = new(882);
    private Transmitter.Types.Span? span = record.Transmitter?.Spans.FirstOrDefault();

    /// <summary>What the line's pressure is to it, with the atmosphere if it is absolute.</summary>
    public double LinePa =>
        line.Pascals + (record.Transmitter?.Type == Transmitter.Types.Type.Absolute ? Manifold.AtmospherePa : 0);

    /// <summary>The pressure that it takes itself to be under, in Pa.</summary>
    public double SensedPa => (Lower + (Part * (Upper - Lower))) * pascalsPerUnit;

    /// <summary>Its output or indication, in its own unit.</summary>
    public double Output =>
        record.Transmitter is { Output: { } output } transmitter
            ? output.Lower
                + (
                    (
                        transmitter.Characteristic == Transmitter.Types.Characteristic.SquareRoot
                            ? Math.Sqrt(Math.Max(0, Part))
                            : Part
                    ) * (output.Upper - output.Lower)
                )
            : SensedPa / pascalsPerUnit;

    /// <summary>The voltage at its terminals, or across the record's resistor.</summary>
    public double Volts => record.Transmitter?.Resistor is { } resistor ? Output * resistor.Ohms / 1000 : Output;

    private double Lower => span?.Lower ?? record.Instrument.Range.Lower;

    private double Upper => span?.Upper ?? record.Instrument.Range.Upper;

    private double Part
    {
        get
        {
            var head = record.Transmitter?.Head is { } column ? column.HeightM * column.DensityKgM3 * 9.8 : 0;
            var part = (((LinePa + head) / pascalsPerUnit) - Lower) / (Upper - Lower);
            var bow = 4 * part * (1 - part);
            var mpe = record.Transmitter is null
                ? 3 / pascalsPerUnit / (Upper - Lower)
                : record.Instrument.AccuracyClass / 100;
            return part + (mpe * (0.1 + (bow * (line.Falling ? 0.25 : 0.15)) + (0.02 * (noise.NextDouble() - 0.5))));
        }
    }

    /// <summary>Sets it to the span that ends at a pressure.</summary>
    public void SetSpan(double upper) =>
        span = record.Transmitter.Spans.FirstOrDefault(known => known.Upper == upper)
            ?? new() { Lower = record.Instrument.Range.Lower, Upper = upper };
}
