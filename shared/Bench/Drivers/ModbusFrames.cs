using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>Modbus frames. A message is the unit's address, the function and its data.</summary>
public static class ModbusFrames
{
    /// <summary>CRC-16 with the reflected polynomial A001, from FFFF.</summary>
    public static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        var crc = 0xFFFF;
        foreach (var value in bytes)
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return (ushort)crc;
    }

    /// <summary>A message with its CRC, low byte first.</summary>
    public static byte[] Rtu(ReadOnlySpan<byte> message) => [.. message, (byte)Crc(message), (byte)(Crc(message) >> 8)];

    /// <summary>A message behind its TCP header.</summary>
    public static byte[] Tcp(ushort transaction, ReadOnlySpan<byte> message) =>
        [(byte)(transaction >> 8), (byte)transaction, 0, 0, 0, (byte)message.Length, .. message];

    /// <summary>Finds a reply to function 3 by its length, since a serial server does not keep the silence between frames.</summary>
    public static Cut NextRtu(ReadOnlySpan<byte> received)
    {
        if (received.Length < 5)
        {
            return default;
        }

        var length = received[1] switch
        {
            0x03 => 5 + received[2],
            0x83 => 5,
            _ => 0,
        };
        if (length > received.Length)
        {
            return default;
        }

        return length > 0 && Crc(received[..length]) == 0
            ? new(length, received[..length].ToArray())
            : new(1, Damaged: true);
    }

    /// <summary>Finds a frame by its TCP header.</summary>
    public static Cut NextTcp(ReadOnlySpan<byte> received) =>
        received switch
        {
            { Length: < 6 } => default,
            [_, _, 0, 0, 0, >= 3 and var count, ..] => received.Length < 6 + count
                ? default
                : new(6 + count, received[..(6 + count)].ToArray()),
            _ => new(1, Damaged: true),
        };
}
