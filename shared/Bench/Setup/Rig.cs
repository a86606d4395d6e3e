using Calibration.Bench.Drivers;
using Calibration.Bench.Links;
using Calibration.Contracts.V1;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Bench.Setup;

/// <summary>An instrument that has said who it is.</summary>
/// <param name="Driver">Its driver.</param>
/// <param name="Identity">Who it is.</param>
/// <param name="Simulated">True if it is a simulator, which every reading of it then says.</param>
public sealed record Connected<T>(T Driver, Identity Identity, bool Simulated)
{
    /// <summary>Its name, as the operator sees it.</summary>
    public string Name => Simulated ? $"SIMULATED {Identity}" : Identity.ToString();

    /// <summary>What is kept with a reading.</summary>
    public ReadingSource Source(string quantity, string raw) =>
        new()
        {
            Instrument = $"{Name} [{Identity.Raw}]",
            RawReply = raw,
            Quantity = quantity,
            Time = Timestamp.FromDateTime(DateTime.UtcNow),
        };
}

/// <summary>The instruments of a set-up file. A run connects those that it needs.</summary>
public sealed class Rig(BenchFile file, BenchClock clock, bool simulated = false) : IDisposable
{
    private readonly List<ILink> links = [];
    private readonly Dictionary<(InstrumentAddress, System.Type), object> connected = [];

    /// <summary>The set-up.</summary>
    public BenchFile File => file;

    /// <summary>The time by which the bench waits.</summary>
    public BenchClock Clock => clock;

    /// <summary>True if its instruments are simulators.</summary>
    public bool Simulated => simulated;

    /// <summary>True if an instrument has answered at this address.</summary>
    public bool IsConnected(InstrumentAddress? address) => connected.Keys.Any(key => key.Item1 == address);

    /// <summary>Connects one of the file's instruments, once for all who ask; null for none.</summary>
    public Connected<T>? Connect<T>(InstrumentAddress? connection)
        where T : IInstrument
    {
        if (connection is null)
        {
            return null;
        }

        if (connected.TryGetValue((connection, typeof(T)), out var known))
        {
            return (Connected<T>)known;
        }

        var wire = connection.Open(clock);
        links.Add(wire.Link);
        var driver = (T)DriverCatalog.Find(connection.Driver)!.Make(wire, connection);
        try
        {
            var identity = driver.Connect();
            var named =
                identity.Serial.Length == 0 ? identity with { Serial = connection.SerialNumber ?? "" } : identity;
            return (Connected<T>)(connected[(connection, typeof(T))] = new Connected<T>(driver, named, simulated));
        }
        catch (BenchException)
        {
            wire.Link.Close();
            throw;
        }
    }

    /// <summary>Closes every link.</summary>
    public void Dispose() => links.ForEach(link => link.Dispose());
}
