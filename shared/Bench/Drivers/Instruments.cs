namespace Calibration.Bench.Drivers;

/// <summary>Who an instrument says that it is. What it does not say is empty.</summary>
/// <param name="Maker">Its maker.</param>
/// <param name="Model">Its model.</param>
/// <param name="Serial">Its serial number.</param>
/// <param name="Raw">Its own words.</param>
public sealed record Identity(string Maker, string Model, string Serial, string Raw)
{
    /// <summary>Maker, model and serial number.</summary>
    public override string ToString() =>
        string.Join(' ', new[] { Maker, Model, Serial }.Where(part => part.Length > 0));
}

/// <summary>A value and the reply that it came from.</summary>
/// <param name="Value">The value.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Raw">The reply: text without its terminator, or a binary frame in hexadecimal.</param>
public sealed record Measured(decimal Value, string Unit, string Raw);

/// <summary>The air of the room.</summary>
/// <param name="TemperatureC">Its temperature.</param>
/// <param name="HumidityPercent">Its relative humidity.</param>
/// <param name="BarometerHpa">Its pressure, if the sensor has a barometer.</param>
/// <param name="Raw">The reply.</param>
public sealed record RoomAir(decimal TemperatureC, decimal HumidityPercent, decimal? BarometerHpa, string Raw);

/// <summary>How a run needs its controller.</summary>
/// <param name="Absolute">True for absolute pressure.</param>
/// <param name="SpanPa">The span that will be covered, from which the unit and the slew follow.</param>
public sealed record ControlMode(bool Absolute, decimal SpanPa)
{
    /// <summary>The unit on the wire. Every controller has these two.</summary>
    internal string Unit => SpanPa < 10_000 ? "Pa" : "kPa";
}

/// <summary>What a controller says of itself. What it does not say is null.</summary>
/// <param name="LowestPa">Its lowest set point.</param>
/// <param name="HighestPa">Its highest set point.</param>
/// <param name="BarometerPa">The atmosphere.</param>
/// <param name="CorrectsHead">True if it adds a head correction to its readings.</param>
/// <param name="Settings">Its replies about the settings that alter a reading.</param>
public sealed record ControllerState(
    decimal? LowestPa = null,
    decimal? HighestPa = null,
    decimal? BarometerPa = null,
    bool CorrectsHead = false,
    string Settings = ""
);

/// <summary>A bench instrument. Every failure is a <see cref="BenchException"/>.</summary>
public interface IInstrument
{
    /// <summary>Opens the link and asks who is there. It comes before any other call.</summary>
    Identity Connect();
}

/// <summary>An instrument that measures pressure.</summary>
public interface IPressureGauge : IInstrument
{
    /// <summary>The pressure, in Pa.</summary>
    Measured ReadPressure();
}

/// <summary>An instrument that makes pressure.</summary>
public interface IPressureController : IPressureGauge
{
    /// <summary>Sets the unit and the kind of pressure.</summary>
    ControllerState Prepare(ControlMode mode);

    /// <summary>
    /// Controls to a pressure. The unit is read back before the set point is sent, and the set point before control is
    /// switched on.
    /// </summary>
    void Control(decimal pascals);

    /// <summary>The controller's own word, which is never enough.</summary>
    bool IsStable();

    /// <summary>Stops controlling and opens the port to the air. Only a measurement shows that it worked.</summary>
    void Vent();

    /// <summary>Hands the front panel back.</summary>
    void Release();
}

/// <summary>A multimeter.</summary>
public interface IMeter : IInstrument
{
    /// <summary>A direct current of up to 100 mA, in mA.</summary>
    Measured ReadCurrent();

    /// <summary>A direct voltage of up to <paramref name="largest"/> volts, in V.</summary>
    Measured ReadVoltage(decimal largest);

    /// <summary>Hands the front panel back.</summary>
    void Release();
}

/// <summary>A balance.</summary>
public interface IBalance : IInstrument
{
    /// <summary>What it shows, in kg; null while that is not stable.</summary>
    Measured? ReadMass();

    /// <summary>Sets it to zero.</summary>
    void Zero();
}

/// <summary>A sensor of the room's air.</summary>
public interface IRoomSensor : IInstrument
{
    /// <summary>The air now.</summary>
    RoomAir ReadAir();
}
