using System.Text;
using Calibration.Bench.Drivers;
using Calibration.Bench.Links;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Bench.Simulators;
using Calibration.Contracts.Evaluating;

namespace Calibration.Bench.Tests;

/// <summary>Seeded: a parser answers or refuses, and never crashes or hangs.</summary>
public sealed class FuzzTests
{
    private static readonly string[] Splinters =
    [
        "9.9E37",
        "1e999",
        "-",
        ",",
        ":",
        " ",
        "\0",
        "\r\n",
        "NaN",
        "E",
        "\"",
        "99999999999999999999999999999999",
        "0.0000000000000000000000000000001",
        "MPA",
        "\e[2J",
        "ÿÿ",
    ];

    public static TheoryData<string> Drivers => [.. Station.Drivers];

    [Theory]
    [MemberData(nameof(Drivers))]
    public void A_driver_answers_or_refuses_whatever_becomes_of_a_reply(string name)
    {
        var random = new Random(6);
        var (answered, refused) = (0, 0);
        for (var round = 0; round < 150; round++)
        {
            var (simulator, make) = Pair(name, modbusTcp: round % 2 == 0);
            var odds = 2 + (round % 12);
            var driver = make(
                new CannedLink(request =>
                    simulator.Respond(request) is var reply && random.Next(odds) == 0
                        ? Resealed(name, round % 2 == 0, Mutated(reply, random), random)
                        : reply
                ).Wire
            );
            foreach (var call in Calls(driver))
            {
                try
                {
                    call();
                    answered++;
                }
                catch (BenchException refusal)
                {
                    Assert.DoesNotContain(refusal.Message, char.IsControl);
                    refused++;
                    break;
                }
            }
        }

        Assert.True(answered > 0 && refused > 0, $"{answered} answered, {refused} refused");
    }

    [Fact]
    public void A_framing_never_takes_more_than_it_has_nor_waits_for_ever()
    {
        var random = new Random(6);
        byte[][] seeds =
        [
            CannedLink.Bytes("FF FF FF 86 A6 06 12 34 56 01 07 00 00 0C 42 C8 00 00 D6"),
            CannedLink.Bytes("01 03 04 00 CB 01 C4 8B CE"),
            CannedLink.Bytes("00 01 00 00 00 07 01 03 04 00 CB 01 C4"),
            [.. "S S 1 g\r\n"u8],
        ];
        foreach (
            var framing in new Framing[] { HartFrames.Next, ModbusFrames.NextRtu, ModbusFrames.NextTcp, Lines.Next }
        )
        {
            for (var round = 0; round < 2000; round++)
            {
                var bytes = Mutated(seeds[round % seeds.Length], random);
                while (framing(bytes) is { Length: not 0 } cut)
                {
                    Assert.InRange(cut.Length, 1, bytes.Length);
                    bytes = bytes[cut.Length..];
                }

                Assert.InRange(bytes.Length, 0, Lines.Longest);
            }
        }
    }

    [Fact]
    public void A_set_up_file_is_read_or_refused()
    {
        var (random, refused) = (new Random(6), 0);
        var seeds = Directory
            .GetFiles(Checkout.PathOf("examples", "bench"), "*.setup.json")
            .Order()
            .Select(File.ReadAllBytes)
            .ToArray();
        for (var round = 0; round < 1500; round++)
        {
            try
            {
                BenchFile.Parse(Mutated(seeds[round % seeds.Length], random));
            }
            catch (RecordException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, 1499);
    }

    [Fact]
    public void A_typed_point_that_is_read_is_written_back_as_the_same()
    {
        var random = new Random(6);
        var points = Enumerable
            .Range(0, 3000)
            .Select(_ => PointName.Parse(Encoding.Latin1.GetString(Mutated([.. "2:DOWN:-40.5"u8], random))))
            .OfType<PointName>()
            .ToList();

        Assert.NotEmpty(points);
        Assert.All(points, point => Assert.Equal(point.ToString(), PointName.Parse(point.ToString())?.ToString()));
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        var (at, noise) = (
            random.Next(bytes.Length + 1),
            new byte[random.Next(8) == 0 ? random.Next(1500) : random.Next(1, 5)]
        );
        random.NextBytes(noise);
        var end = Math.Min(bytes.Length, at + random.Next(4));
        byte[] mutated = random.Next(6) switch
        {
            0 => [.. bytes[..at], .. bytes[Math.Max(at, bytes.Length - 2)..]],
            1 => [.. bytes[..at], .. noise, .. bytes[end..]],
            2 => [.. bytes[..at], .. Lines.Bytes(Splinters[random.Next(Splinters.Length)]), .. bytes[end..]],
            3 => [.. bytes[..at], .. bytes[end..]],
            4 => [.. bytes.Select((value, index) => index == at ? noise.FirstOrDefault() : value)],
            _ => [.. bytes[at..], .. bytes[..end]],
        };
        return random.Next(3) == 0 ? Mutated(mutated, random) : mutated;
    }

    /// <summary>Gives half of the binary frames a true length and checksum again, so that the damage gets past the framing.</summary>
    private static byte[] Resealed(string name, bool modbusTcp, byte[] frame, Random random) =>
        name switch
        {
            _ when random.Next(2) == 0 || frame.Length > 200 => frame,
            "hart" when frame.Length > 14 && frame[5] == 0x86 => HartFrames.Build(
                5,
                HartFrames.Response,
                frame[6..11],
                frame[11],
                frame[13..^1]
            ),
            "hart" when frame.Length > 10 => HartFrames.Build(
                5,
                HartFrames.Response,
                frame[6..7],
                frame[7],
                frame[9..^1]
            ),
            "vaisala" or "comet" when frame.Length > 6 => modbusTcp
                ? ModbusFrames.Tcp((ushort)((frame[0] << 8) | frame[1]), frame.AsSpan(6))
                : ModbusFrames.Rtu(frame.AsSpan(..^2)),
            _ => frame,
        };

    private static (Simulator, Func<Wire, IInstrument>) Pair(string name, bool modbusTcp)
    {
        var line = new Manifold(new());
        return name switch
        {
            "pace" => (new PaceSimulator(line, 200_000), wire => new PaceController(wire)),
            "const860" => (new ConstSimulator(line, 200_000), wire => new ConstController(wire)),
            "mensor" => (new MensorSimulator(line, 200_000), wire => new MensorController(wire, "A")),
            "adt681" => (new AdditelSimulator(line.Clock, () => 1234), wire => new AdditelGauge(wire)),
            "keysight" or "34401A" => (
                new KeysightSimulator(line.Clock, () => 0.012, () => 3, name == "34401A"),
                wire => new KeysightMeter(wire)
            ),
            "hart" => (new HartSimulator(line.Clock, () => 1234, () => 12), wire => new HartDevice(wire)),
            "mt-sics" => (new SicsSimulator(line.Clock), wire => new SicsBalance(wire)),
            "sbi" => (new SbiSimulator(line.Clock, modbusTcp), wire => new SbiBalance(wire)),
            "vaisala" => (new VaisalaSimulator(line.Clock, modbusTcp), wire => new VaisalaSensor(
                wire,
                modbusTcp: modbusTcp
            )),
            _ => (new CometSimulator(line.Clock, modbusTcp), wire => new CometSensor(
                wire,
                modbusTcp: modbusTcp,
                barometer: true
            )),
        };
    }

    private static Action[] Calls(IInstrument instrument) =>
        [
            () => instrument.Connect(),
            .. instrument switch
            {
                IPressureController controller => new Action[]
                {
                    () => controller.Prepare(new(false, 100_000)),
                    () => controller.Control(50_000),
                    () => controller.IsStable(),
                    () => controller.ReadPressure(),
                    controller.Vent,
                },
                HartDevice device =>
                [
                    () => device.ReadPressure(),
                    () => device.ReadLoop(),
                    () => device.ReadVariables(),
                ],
                IPressureGauge gauge => [() => gauge.ReadPressure(), () => gauge.ReadPressure()],
                IMeter meter => [() => meter.ReadCurrent(), () => meter.ReadVoltage(5)],
                IBalance balance => [balance.Zero, () => balance.ReadMass(), () => balance.ReadMass()],
                _ => [() => ((IRoomSensor)instrument).ReadAir(), () => ((IRoomSensor)instrument).ReadAir()],
            },
        ];
}
