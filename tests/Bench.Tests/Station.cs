using Calibration.Bench.Drivers;
using Calibration.Bench.Setup;
using Calibration.Bench.Simulators;

namespace Calibration.Bench.Tests;

/// <summary>One simulator, and its driver at the other end of a real socket or terminal.</summary>
internal sealed class Station : IDisposable
{
    public static readonly string[] Drivers =
    [
        "pace",
        "const860",
        "mensor",
        "adt681",
        "keysight",
        "34401A",
        "hart",
        "mt-sics",
        "sbi",
        "vaisala",
        "comet",
    ];
    private readonly IDisposable host;
    private readonly Rig rig;
    private double value;

    public Station(string driver, string link = "tcp")
    {
        Line = new(Clock);
        Simulator = driver switch
        {
            "pace" => new PaceSimulator(Line, 200_000),
            "const860" => new ConstSimulator(Line, 200_000),
            "mensor" => new MensorSimulator(Line, 200_000),
            "adt681" => new AdditelSimulator(Clock, () => value),
            "keysight" or "34401A" => new KeysightSimulator(Clock, () => value / 1000, () => value, driver == "34401A"),
            "hart" => new HartSimulator(Clock, () => value, () => 12),
            "mt-sics" => new SicsSimulator(Clock),
            "sbi" => new SbiSimulator(Clock),
            "vaisala" => new VaisalaSimulator(Clock, link == "tcp"),
            _ => new CometSimulator(Clock, link == "tcp"),
        };
        host = link == "tcp" ? new TcpHost(Simulator) : new TerminalHost(Simulator);
        var connection = new InstrumentAddress { Driver = driver == "34401A" ? "keysight" : driver };
        rig = new(new(), Clock);
        Driver = rig.Connect<IInstrument>(
            host is TcpHost tcp
                ? connection with
                {
                    Host = "127.0.0.1",
                    Port = tcp.Port,
                }
                : connection with
                {
                    SerialPort = ((TerminalHost)host).Path,
                    Format = "8N1",
                }
        )!.Driver;
        (Driver as IPressureController)?.Prepare(new(false, 1000));
        (Driver as IBalance)?.Zero();
        Read();
    }

    public SimulatedClock Clock { get; } = new();

    public Manifold Line { get; }

    public Simulator Simulator { get; }

    public IInstrument Driver { get; }

    /// <summary>Makes the instrument's quantity so many Pa, mA, kg or °C.</summary>
    public void Set(double quantity)
    {
        value = quantity;
        Line.Control(quantity);
        (Simulator as BalanceSimulator)?.Load(quantity);
        (Simulator as RoomSimulator)?.TemperatureC = quantity;
        Clock.Skip(TimeSpan.FromMinutes(1));
    }

    public decimal? Read() =>
        Driver switch
        {
            IPressureGauge gauge => gauge.ReadPressure().Value,
            IMeter meter => meter.ReadCurrent().Value,
            IBalance balance => balance.ReadMass()?.Value,
            _ => ((IRoomSensor)Driver).ReadAir().TemperatureC,
        };

    public void SwitchOff() => host.Dispose();

    public void Dispose()
    {
        rig.Dispose();
        SwitchOff();
    }
}
