using System.Buffers.Binary;
using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>Holding registers and the reply that they came in.</summary>
internal sealed record Registers(ushort[] Words, string Raw);

/// <summary>
/// One Modbus unit. An RTU reply does not say what it answers, so the two markers and the reading each ask for another
/// count of registers.
/// </summary>
internal sealed class ModbusUnit
{
    private readonly Conversation conversation;
    private readonly byte address;
    private readonly bool tcp;
    private ushort transaction;

    public ModbusUnit(Wire wire, byte address, bool tcp, (int Start, int Count) first, (int Start, int Count) second)
    {
        (this.address, this.tcp) = (address, tcp);
        conversation = new(
            wire,
            tcp ? ModbusFrames.NextTcp : ModbusFrames.NextRtu,
            Lines.Hex,
            MarkerOf(first),
            MarkerOf(second)
        )
        {
            Ignore = frame => tcp ? BinaryPrimitives.ReadUInt16BigEndian(frame) != transaction : frame[0] != address,
        };

        Marker MarkerOf((int Start, int Count) block) =>
            new(
                () => Request(block.Start, block.Count),
                frame => Message(frame) is [_, 0x03, var count, ..] && count == 2 * block.Count
            );
    }

    public (Registers First, Registers Second) Greet()
    {
        var (first, second) = conversation.Greet();
        return (Decode(first), Decode(second));
    }

    public Registers Read(int start, int count) =>
        conversation.Ask(
            () => Request(start, count),
            frame =>
            {
                var registers = Decode(frame);
                if (registers.Words.Length != count)
                {
                    throw Reply.Garbled(registers.Raw);
                }

                return registers;
            }
        );

    private byte[] Request(int start, int count)
    {
        byte[] message = [address, 0x03, (byte)(start >> 8), (byte)start, 0, (byte)count];
        return tcp ? ModbusFrames.Tcp(++transaction, message) : ModbusFrames.Rtu(message);
    }

    private byte[] Message(byte[] frame) => tcp ? frame[6..] : frame[..^2];

    private Registers Decode(byte[] frame) =>
        Message(frame) switch
        {
            [_, 0x03, var count, .. var data] when count == data.Length && count % 2 == 0 => new(
                [.. data.Chunk(2).Select(word => BinaryPrimitives.ReadUInt16BigEndian(word))],
                Lines.Hex(frame)
            ),

            // Code 6 is "busy", which is worth asking again.
            [_, 0x83, var code] => throw new BenchException(
                code == 6 ? Fault.Garbled : Fault.Instrument,
                "reply.modbus",
                code,
                Lines.Hex(frame)
            ),
            _ => throw Reply.Garbled(Lines.Hex(frame)),
        };
}
