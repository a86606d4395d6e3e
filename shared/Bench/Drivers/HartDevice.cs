using System.Buffers.Binary;
using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>A transmitter behind a HART modem: universal commands 0 to 3.</summary>
public sealed class HartDevice : IPressureGauge
{
    private const byte PrimaryMaster = 0x80;
    private const byte Malfunction = 0x80;
    private const byte CurrentFixed = 0x08;
    private const byte CurrentSaturated = 0x04;
    private const byte PrimaryOutOfLimits = 0x01;
    private readonly Conversation conversation;
    private readonly byte[] pollingAddress;
    private byte[]? longAddress;
    private int preambles = 20;

    /// <summary>A device on a wire.</summary>
    public HartDevice(Wire wire, byte pollingAddress = 0)
    {
        this.pollingAddress = [(byte)(PrimaryMaster | pollingAddress)];
        conversation = new(wire, HartFrames.Next, Lines.Hex, MarkerOf(0), MarkerOf(2))
        {
            Ignore = frame => !IsOurs(frame),
            Identified = Learn,
        };

        Marker MarkerOf(byte command) =>
            new(() => Request(command), frame => HartFrames.Parts(frame).Command == command);
    }

    /// <summary>Command 0: the device's type and its ID.</summary>
    public Identity Connect()
    {
        var frame = conversation.Greet().First;
        var data = Data(frame, 12, refuse: 0);
        return new("HART", Convert.ToHexString(data, 1, 2), Convert.ToHexString(data, 9, 3), Lines.Hex(frame));
    }

    /// <summary>Command 1: the primary variable, in Pa.</summary>
    public Measured ReadPressure() => Ask(1, frame =>
        {
            var variable = Variable(Data(frame, 5, Malfunction | PrimaryOutOfLimits), Lines.Hex(frame));
            return WireUnits.Pressure(variable.Value, variable.Unit, variable.Raw);
        });

    /// <summary>
    /// Command 2: the current that the device means to give, which cannot replace a meter, and the percent of range. A
    /// fixed current is refused.
    /// </summary>
    public (Measured Current, decimal Percent) ReadLoop()
    {
        var frame = conversation.Greet().Second;
        var (data, raw) = (Data(frame, 8, Malfunction | CurrentFixed | CurrentSaturated), Lines.Hex(frame));
        return (new(Float(data, raw), "mA", raw), Float(data.AsSpan(4), raw));
    }

    /// <summary>Command 3: the current, then as many variables as the reply has room for. One that is not available is null.</summary>
    public IReadOnlyList<Measured?> ReadVariables() => Ask<IReadOnlyList<Measured?>>(3, frame =>
        {
            var (data, raw) = (
                Data(frame, 4, Malfunction | CurrentFixed | CurrentSaturated | PrimaryOutOfLimits),
                Lines.Hex(frame)
            );
            var variables = data[4..].Chunk(5).Where(pair => pair.Length == 5).Take(4);
            return
            [
                new(Float(data, raw), "mA", raw),
                .. variables.Select(pair =>
                    pair[0] == 250 || float.IsNaN(BinaryPrimitives.ReadSingleBigEndian(pair.AsSpan(1)))
                        ? null
                        : Variable(pair, raw)
                ),
            ];
        });

    private static decimal Float(ReadOnlySpan<byte> data, string raw) =>
        Reply.Number(BinaryPrimitives.ReadSingleBigEndian(data), raw);

    private static Measured Variable(byte[] pair, string raw) =>
        new(
            Float(pair.AsSpan(1), raw),
            pair[0] switch
            {
                6 => "psi",
                7 => "bar",
                8 => "mbar",
                10 => "kg/cm2",
                11 => "Pa",
                12 => "kPa",
                13 => "Torr",
                14 => "atm",
                32 => "°C",
                39 => "mA",
                237 => "MPa",
                250 => throw Reply.NotAReading(raw),
                var code => $"#{code}",
            },
            raw
        );

    /// <summary>The data after the two status bytes. A line fault or "busy" is worth asking again.</summary>
    private static byte[] Data(byte[] frame, int atLeast, int refuse) =>
        HartFrames.Parts(frame).Data switch
        {
            [>= 0x80 or 32, ..] => throw Reply.Garbled(Lines.Hex(frame)),
            [not 0, ..] => throw Reply.Refused(Lines.Hex(frame)),
            [_, var status, ..] when (status & refuse) != 0 => throw new BenchException(
                Fault.NotAReading,
                "reply.hart_status",
                status,
                Lines.Hex(frame)
            ),
            [_, _, .. var data] when data.Length >= atLeast => data,
            _ => throw Reply.Garbled(Lines.Hex(frame)),
        };

    private T Ask<T>(byte command, Func<byte[], T> read) =>
        conversation.Ask(
            () => Request(command),
            frame =>
            {
                if (HartFrames.Parts(frame).Command != command)
                {
                    throw Reply.Garbled(Lines.Hex(frame));
                }

                return read(frame);
            }
        );

    private byte[] Request(byte command) =>
        HartFrames.Build(preambles, HartFrames.Request, command == 0 ? pollingAddress : longAddress!, command, []);

    /// <summary>
    /// Leaves out echoes, bursts, and replies of other devices or to the other master. Bit 6 only says that the device
    /// bursts.
    /// </summary>
    private bool IsOurs(byte[] frame)
    {
        var address = HartFrames.Parts(frame).Address;
        address[0] &= 0xBF;
        return (frame[0] & 0x7F) == HartFrames.Response
            && address.AsSpan().SequenceEqual(address.Length == 1 ? pollingAddress : longAddress);
    }

    private void Learn(byte[] frame)
    {
        var data = Data(frame, 12, refuse: 0);
        byte[] address = [(byte)(PrimaryMaster | (data[1] & 0x3F)), data[2], .. data[9..12]];
        if (!(longAddress ??= address).AsSpan().SequenceEqual(address))
        {
            throw new BenchException(
                Fault.Instrument,
                "link.swapped",
                conversation.Address,
                Lines.Hex(longAddress),
                Lines.Hex(address)
            );
        }

        preambles = Math.Clamp((int)data[3], 5, 20);
    }
}
