using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>
/// A Vaisala HMP or HMDW probe. <paramref name="modbusTcp"/> is false for RTU frames, on a serial line or through a
/// serial server.
/// </summary>
public sealed class VaisalaSensor(Wire wire, byte address = 240, bool modbusTcp = false) : IRoomSensor
{
    private readonly ModbusUnit unit = new(wire, address, modbusTcp, (0x1F00, 1), (0x1F01, 2));

    /// <summary>Reads the test registers, which prove the addressing and the order of the words.</summary>
    public Identity Connect()
    {
        var (whole, fraction) = unit.Greet();
        var raw = $"{whole.Raw}; {fraction.Raw}";
        if ((short)whole.Words[0] != -12345 || Float(fraction, 0) != -123.45m)
        {
            throw new BenchException(Fault.Instrument, "reply.test_registers", raw);
        }

        return new("Vaisala", "", "", raw);
    }

    /// <inheritdoc/>
    public RoomAir ReadAir()
    {
        var registers = unit.Read(0x0000, 4);
        return Air.Checked(new(Float(registers, 2), Float(registers, 0), null, registers.Raw));
    }

    /// <summary>The low word comes first. A missing value is NaN.</summary>
    private static decimal Float(Registers registers, int at) =>
        Reply.Number(
            BitConverter.UInt32BitsToSingle(((uint)registers.Words[at + 1] << 16) | registers.Words[at]),
            registers.Raw
        );
}

/// <summary>A Comet transmitter or Web Sensor, set to °C and, if it has a <paramref name="barometer"/>, to hPa.</summary>
public sealed class CometSensor(Wire wire, byte address = 1, bool modbusTcp = false, bool barometer = false)
    : IRoomSensor
{
    // The manual's register numbers are one higher than the addresses on the wire.
    private const int Temperature = 0x30;
    private readonly ModbusUnit unit = new(wire, address, modbusTcp, (Temperature, 1), (Temperature, 3));

    /// <inheritdoc/>
    public Identity Connect() => new("Comet", "", "", unit.Greet().Second.Raw);

    /// <inheritdoc/>
    public RoomAir ReadAir()
    {
        var registers = unit.Read(Temperature, barometer ? 4 : 2);
        return Air.Checked(new(Tenths(0), Tenths(1), barometer ? Tenths(3) : null, registers.Raw));

        decimal Tenths(int at) => (short)registers.Words[at] / 10m;
    }
}

/// <summary>What the air of a room can be.</summary>
internal static class Air
{
    /// <summary>
    /// Refuses fault codes (±999.9), clipped values, and a room of 68 °F read as °C. A barometer of 999.9 hPa is real
    /// weather, so there only the negative code can be told.
    /// </summary>
    public static RoomAir Checked(RoomAir air)
    {
        if (
            air
            is not {
                TemperatureC: >= -40 and <= 60,
                HumidityPercent: >= 0 and <= 100,
                BarometerHpa: null or (>= 500 and <= 1100)
            }
        )
        {
            throw Reply.NotAReading(air.Raw);
        }

        return air;
    }
}
