using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>HART frames: preamble, delimiter, address, command, byte count, data and checksum.</summary>
public static class HartFrames
{
    /// <summary>The delimiter of a request with a short address.</summary>
    public const byte Request = 0x02;

    /// <summary>The delimiter of a reply with a short address.</summary>
    public const byte Response = 0x06;

    /// <summary>A whole frame. An address of five bytes sets the delimiter's top bit.</summary>
    public static byte[] Build(int preambles, byte delimiter, byte[] address, byte command, byte[] data)
    {
        byte[] body =
        [
            (byte)(address.Length == 5 ? delimiter | 0x80 : delimiter),
            .. address,
            command,
            (byte)data.Length,
            .. data,
        ];
        return [.. Enumerable.Repeat((byte)0xFF, preambles), .. body, Checksum(body)];
    }

    /// <summary>
    /// Finds a frame after at least two preambles, and gives it without them. A modem makes noise as its carrier starts
    /// and stops.
    /// </summary>
    public static Cut Next(ReadOnlySpan<byte> received)
    {
        if (received.Length < 3)
        {
            return received is [not 0xFF, ..] ? new(1) : default;
        }

        if (received is not [0xFF, 0xFF, var delimiter, ..] || (delimiter & 0x7F) is not (0x01 or Request or Response))
        {
            return new(1);
        }

        var frame = received[2..];
        var count = CommandAt(delimiter) + 1;
        if (frame.Length <= count || frame.Length < count + frame[count] + 2)
        {
            return default;
        }

        frame = frame[..(count + frame[count] + 2)];
        return Checksum(frame) == 0 ? new(2 + frame.Length, frame.ToArray()) : new(3, Damaged: true);
    }

    /// <summary>The parts of a frame that <see cref="Next"/> found.</summary>
    public static (byte[] Address, byte Command, byte[] Data) Parts(byte[] frame)
    {
        var at = CommandAt(frame[0]);
        return (frame[1..at], frame[at], frame[(at + 2)..^1]);
    }

    private static int CommandAt(byte delimiter) => delimiter >= 0x80 ? 6 : 2;

    private static byte Checksum(ReadOnlySpan<byte> bytes)
    {
        byte sum = 0;
        foreach (var value in bytes)
        {
            sum ^= value;
        }

        return sum;
    }
}
