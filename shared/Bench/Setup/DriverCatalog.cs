using Calibration.Bench.Drivers;
using Calibration.Bench.Links;

namespace Calibration.Bench.Setup;

/// <summary>A driver, with the settings that its instrument usually has.</summary>
internal sealed record DriverKind(
    string Name,
    string Role,
    int? Port,
    int Baud,
    string Format,
    (int Least, int Most) Addresses,
    Func<Wire, InstrumentAddress, IInstrument> Make
);

/// <summary>Every driver, by the name that a set-up file gives it.</summary>
internal static class DriverCatalog
{
    private static readonly DriverKind[] All =
    [
        new("pace", "controller", 5025, 9600, "8N1", (1, 2), (wire, at) => new PaceController(wire, at.Address ?? 1)),
        new("const860", "controller", 8000, 9600, "8N1", (1, 1), (wire, _) => new ConstController(wire)),
        new("mensor", "controller", 49405, 57600, "8N1", (1, 2), (wire, at) => new MensorController(
                wire,
                at.Address switch
                {
                    1 => "A",
                    2 => "B",
                    _ => null,
                }
            )),
        new("adt681", "standard", null, 9600, "8N2", (1, 255), (wire, at) =>
            new AdditelGauge(wire, at.Address ?? AdditelGauge.AnyUnit)
        ),
        new("keysight", "meter", 5025, 9600, "8N2", (1, 1), (wire, at) => new KeysightMeter(wire, at.PowerLineCycles)),
        new("hart", "transmitter", null, 1200, "8O1", (0, 63), (wire, at) =>
            new HartDevice(wire, (byte)(at.Address ?? 0))
        ),
        new("mt-sics", "balance", null, 9600, "8N1", (1, 1), (wire, _) => new SicsBalance(wire)),
        new("sbi", "balance", null, 9600, "8O1", (1, 1), (wire, _) => new SbiBalance(wire)),
        new("vaisala", "room", 502, 19200, "8N2", (1, 255), (wire, at) =>
            new VaisalaSensor(wire, (byte)(at.Address ?? 240), at.ModbusTcp)
        ),
        new("comet", "room", 502, 9600, "8N2", (1, 255), (wire, at) =>
            new CometSensor(wire, (byte)(at.Address ?? 1), at.ModbusTcp, at.Barometer)
        ),
    ];

    public static DriverKind? Find(string name) => Array.Find(All, driver => driver.Name == name);

    public static IEnumerable<string> For(string role) =>
        All.Where(driver => driver.Role == role).Select(driver => driver.Name);
}
