using Calibration.Bench.Drivers;
using Calibration.Bench.Links;

namespace Calibration.Bench.Simulators;

/// <summary>A HART transmitter at polling address 0, with two variables.</summary>
/// <param name="clock">The clock.</param>
/// <param name="pascals">Its primary variable; NaN if it has none.</param>
/// <param name="milliamperes">The current that it means to give.</param>
public sealed class HartSimulator(SimulatedClock clock, Func<double> pascals, Func<double> milliamperes)
    : Simulator(clock)
{
    /// <summary>A fault: its response code, such as 32 for busy.</summary>
    public byte ResponseCode { get; set; }

    /// <summary>A fault: its device status, such as 0x08 for a fixed current.</summary>
    public byte Status { get; set; }

    /// <inheritdoc/>
    protected override Cut NextRequest(ReadOnlySpan<byte> received) => HartFrames.Next(received);

    /// <inheritdoc/>
    protected override byte[]? Answer(byte[] request)
    {
        var (address, command, _) = HartFrames.Parts(request);
        if (address is not ([0x80] or [0xA6, 0x06, 0x12, 0x34, 0x56]))
        {
            KeepWaiting();
            return null;
        }

        byte[] data = command switch
        {
            _ when ResponseCode != 0 => [ResponseCode, Status],
            0 => [0, Status, 0xFE, 0x26, 0x06, 0x05, 0x05, 0x01, 0x01, 0x08, 0x00, 0x12, 0x34, 0x56],
            1 => [0, Status, 12, .. Float(pascals() / 1000)],
            2 => [0, Status, .. Float(milliamperes()), .. Float((milliamperes() - 4) / 0.16)],
            3 => [0, Status, .. Float(milliamperes()), 12, .. Float(pascals() / 1000), 32, .. Float(20.5)],
            _ => [64, Status],
        };
        return HartFrames.Build(5, HartFrames.Response, address, command, data);
    }

    private static byte[] Float(double value)
    {
        var bytes = new byte[4];
        System.Buffers.Binary.BinaryPrimitives.WriteUInt32BigEndian(
            bytes,
            double.IsNaN(value) ? 0x7FA0_0000 : BitConverter.SingleToUInt32Bits((float)value)
        );
        return bytes;
    }
}
