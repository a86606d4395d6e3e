using System.Globalization;
using System.Net;
using Calibration.Bench.Drivers;
using Calibration.Bench.Setup;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Bench.Simulators;

/// <summary>
/// A whole bench for a record: simulators on loopback ports and a pseudo-terminal, and the set-up file that reaches
/// them.
/// </summary>
public sealed class SimulatedBench : IDisposable
{
    private const string ExampleEnding = ".record.json";

    private readonly List<IDisposable> hosts = [];

    /// <summary>Switches a bench on.</summary>
    /// <param name="record">The record whose instrument is under test.</param>
    /// <param name="speed">How many times faster than life its time passes.</param>
    /// <param name="controller">The controller's driver.</param>
    public SimulatedBench(Record record, double speed = double.PositiveInfinity, string controller = "pace")
    {
        Clock = new(speed);
        Line = new(Clock) { Overshoot = 0.05 };
        Instrument = new(record, Line);
        var range = record.Instrument?.Range ?? new();
        var largest = Math.Max(Math.Abs(range.Lower), Math.Abs(range.Upper));
        var fullScalePa = 1.25 * largest * (double)(Metrology.PressureUnit.Find(range.Unit)?.Pascals ?? 1);
        Controller = controller switch
        {
            "const860" => new ConstSimulator(Line, fullScalePa),
            "mensor" => new MensorSimulator(Line, fullScalePa),
            _ => new PaceSimulator(Line, fullScalePa),
        };
        Controller.Absolute = Instrument.IsAbsolute;
        Meter = new(Clock, () => Instrument.Output / 1000, () => Instrument.Output);
        Balance = new(Clock);
        Room = new(Clock) { SwingC = 0.2 };
        File = new()
        {
            Controller = OnTcp(controller, Controller),
            Meter = OnTcp("keysight", Meter),
            Hart = OnTcp("hart", new HartSimulator(Clock, () => Instrument.SensedPa, () => 12)),
            Balance = OnTcp("mt-sics", Balance),
            Room = OperatingSystem.IsLinux() ? OnTerminal("vaisala", Room) : OnTcp("vaisala", Room) with { Rtu = true },
            WeightSet = StandardWeights(),
        };
    }

    /// <summary>The bench's time.</summary>
    public SimulatedClock Clock { get; }

    /// <summary>The pressure line.</summary>
    public Manifold Line { get; }

    /// <summary>The instrument under test.</summary>
    public SimulatedInstrument Instrument { get; }

    /// <summary>The controller.</summary>
    public ControllerSimulator Controller { get; }

    /// <summary>The multimeter.</summary>
    public KeysightSimulator Meter { get; }

    /// <summary>The balance.</summary>
    public SicsSimulator Balance { get; }

    /// <summary>The room sensor.</summary>
    public VaisalaSimulator Room { get; }

    /// <summary>The set-up that reaches them all.</summary>
    public BenchFile File { get; }

    /// <summary>The names of the records in <c>examples/bench</c>. The last is the usual one.</summary>
    public static IReadOnlyList<string> Examples { get; } =
    [
        .. typeof(SimulatedBench)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(ExampleEnding, StringComparison.Ordinal))
            .Select(name => name[..^ExampleEnding.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>
    /// One of the <see cref="Examples"/>, dated yesterday, which is past in every time zone, and with standards that
    /// are valid then.
    /// </summary>
    public static Record Example(string name)
    {
        var day = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(-1);
        using var reader = new StreamReader(
            typeof(SimulatedBench).Assembly.GetManifestResourceStream(name + ExampleEnding)!
        );
        var record = StrictJson.Parse<Record>(reader.ReadToEnd());
        record.Date = day.ToString("O", CultureInfo.InvariantCulture);
        foreach (var standard in new[] { record.Standard, record.Meter }.OfType<Device>())
        {
            standard.ValidUntil = day.AddMonths(11).ToString("O", CultureInfo.InvariantCulture);
        }

        return record;
    }

    /// <summary>Serves a simulator on a loopback port for as long as the bench lasts.</summary>
    public InstrumentAddress OnTcp(string driver, Simulator simulator) =>
        new()
        {
            Driver = driver,
            Host = IPAddress.Loopback.ToString(),
            Port = Kept(new TcpHost(simulator)).Port,
        };

    /// <summary>Serves a simulator on a pseudo-terminal for as long as the bench lasts. A terminal has no parity.</summary>
    public InstrumentAddress OnTerminal(string driver, Simulator simulator) =>
        new()
        {
            Driver = driver,
            SerialPort = Kept(new TerminalHost(simulator)).Path,
            Format = "8N1",
        };

    /// <summary>Lets the wires misbehave once in each way that a run must get past.</summary>
    public void InjectFaults()
    {
        Controller.Inject(WireFault.Split, ":SENS:PRES?");
        Controller.Inject(WireFault.Dropped, ":SENS:PRES:INL?");
        Meter.Inject(WireFault.Late, "READ?");
        Balance.Inject(WireFault.Lost, "SI");
        Room.Inject(WireFault.Damaged, "00 00 00 04");
    }

    /// <summary>Switches the bench off.</summary>
    public void Dispose() => hosts.ForEach(host => host.Dispose());

    /// <summary>A piston of half a kilogram, and weights from 5 kg down to 10 g.</summary>
    private static GaugeWithWeights StandardWeights()
    {
        double[] kilograms = [.. Enumerable.Repeat(5.0, 12), 2, 2, 1, 0.5, 0.2, 0.2, 0.1, 0.05, 0.02, 0.02, 0.01];
        return new()
        {
            Weights =
            {
                new Weight
                {
                    Id = "P",
                    Piston = true,
                    ConventionalMassKg = 0.5,
                },
                kilograms.Select((mass, index) => new Weight { Id = $"S{index + 1}", ConventionalMassKg = mass }),
            },
        };
    }

    private T Kept<T>(T host)
        where T : IDisposable
    {
        hosts.Add(host);
        return host;
    }
}
