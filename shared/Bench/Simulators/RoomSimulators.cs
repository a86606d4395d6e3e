using Calibration.Bench.Drivers;
using Calibration.Bench.Links;

namespace Calibration.Bench.Simulators;

/// <summary>A room sensor that speaks Modbus TCP or RTU, in a room whose temperature swings slowly.</summary>
public abstract class RoomSimulator(SimulatedClock clock, byte address, bool modbusTcp) : Simulator(clock)
{
    private readonly SimulatedClock clock = clock;

    /// <summary>The room's mean temperature.</summary>
    public double TemperatureC { get; set; } = 20.3;

    /// <summary>How far the temperature swings in the course of an hour.</summary>
    public double SwingC { get; set; }

    /// <summary>The room's humidity.</summary>
    public double HumidityPercent { get; set; } = 45.2;

    /// <summary>A fault: the sensing element has failed.</summary>
    public bool Broken { get; set; }

    /// <summary>A fault: the exception code that answers every request.</summary>
    public byte? ExceptionCode { get; set; }

    /// <summary>The temperature now.</summary>
    protected double TemperatureNow =>
        Math.Round(TemperatureC + (SwingC * Math.Sin(clock.Elapsed.TotalHours * 2 * Math.PI)), 2);

    /// <summary>A holding register; null if there is none at that address.</summary>
    protected abstract ushort? Register(int at);

    /// <summary>TCP's own checksum guards the data, so there only a wrong header is a fault that a driver can meet.</summary>
    protected override int DamagedAt(byte[] reply) => modbusTcp ? 2 : base.DamagedAt(reply);

    /// <inheritdoc/>
    protected override Cut NextRequest(ReadOnlySpan<byte> received)
    {
        if (modbusTcp)
        {
            return ModbusFrames.NextTcp(received);
        }

        if (received.Length < 8)
        {
            return default;
        }

        return ModbusFrames.Crc(received[..8]) == 0 ? new(8, received[..8].ToArray()) : new(1);
    }

    /// <inheritdoc/>
    protected override byte[]? Answer(byte[] request)
    {
        if (
            (modbusTcp ? request[6..] : request[..^2]) is not [var unit, var function, var high, var low, _, var count]
            || (!modbusTcp && unit != address)
        )
        {
            KeepWaiting();
            return null;
        }

        var words = Enumerable.Range((high << 8) | low, count).Select(Register).ToList();
        byte[] message = (
            ExceptionCode
            ?? (
                function != 3 ? 1
                : words.Contains(null) ? 2
                : 0
            )
        )
            is > 0
                and var code
            ? [unit, (byte)(function | 0x80), (byte)code]
            :
            [
                unit,
                function,
                (byte)(2 * count),
                .. words.SelectMany(word => new[] { (byte)(word!.Value >> 8), (byte)word.Value }),
            ];
        return modbusTcp
            ? ModbusFrames.Tcp((ushort)((request[0] << 8) | request[1]), message)
            : ModbusFrames.Rtu(message);
    }
}

/// <summary>A Vaisala probe at address 240: floats with the low word first, and NaN when broken.</summary>
public sealed class VaisalaSimulator(SimulatedClock clock, bool modbusTcp = false)
    : RoomSimulator(clock, 240, modbusTcp)
{
    /// <inheritdoc/>
    protected override ushort? Register(int at) =>
        at switch
        {
            0 or 1 => Word(Broken ? double.NaN : HumidityPercent, at),
            2 or 3 => Word(Broken ? double.NaN : TemperatureNow, at - 2),
            0x1F00 => unchecked((ushort)-12345),
            0x1F01 or 0x1F02 => Word(-123.45, at - 0x1F01),
            _ => null,
        };

    private static ushort Word(double value, int half) =>
        (ushort)(BitConverter.SingleToUInt32Bits((float)value) >> (16 * half));
}

/// <summary>A Comet sensor at address 1: tenths, and 9999 when broken.</summary>
public sealed class CometSimulator(SimulatedClock clock, bool modbusTcp = false) : RoomSimulator(clock, 1, modbusTcp)
{
    /// <inheritdoc/>
    protected override ushort? Register(int at) =>
        at switch
        {
            0x30 => Tenths(TemperatureNow),
            0x31 => Tenths(HumidityPercent),
            0x32 => Tenths(8),
            0x33 => Tenths(Manifold.AtmospherePa / 100),
            _ => null,
        };

    private ushort Tenths(double value) => (ushort)(short)(Broken ? 9999 : Math.Round(value * 10));
}
