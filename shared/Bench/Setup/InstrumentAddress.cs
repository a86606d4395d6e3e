using System.IO.Ports;
using Calibration.Bench.Links;
using Calibration.Contracts.Evaluating;

namespace Calibration.Bench.Setup;

/// <summary>One instrument of a set-up file. What is absent, other than where it is, comes from its driver.</summary>
public sealed record InstrumentAddress
{
    private static readonly Dictionary<string, string> Terminators = new()
    {
        ["CR"] = "\r",
        ["LF"] = "\n",
        ["CRLF"] = "\r\n",
    };
    private static readonly Dictionary<string, Handshake> Handshakes = new()
    {
        ["none"] = System.IO.Ports.Handshake.None,
        ["xon-xoff"] = System.IO.Ports.Handshake.XOnXOff,
        ["rts-cts"] = System.IO.Ports.Handshake.RequestToSend,
    };

    /// <summary>The driver's name.</summary>
    public string Driver { get; init; } = "";

    /// <summary>The instrument or its serial server, by name or address.</summary>
    public string? Host { get; init; }

    /// <summary>The TCP port.</summary>
    public int? Port { get; init; }

    /// <summary>Instead of a host, a serial port.</summary>
    public string? SerialPort { get; init; }

    /// <summary>The serial port's speed.</summary>
    public int? Baud { get; init; }

    /// <summary>Data bits, parity and stop bits, such as 8N1.</summary>
    public string? Format { get; init; }

    /// <summary>none, xon-xoff or rts-cts.</summary>
    public string? Handshake { get; init; }

    /// <summary>True for a modem or converter that sends only while RTS is raised.</summary>
    public bool RtsWhileSending { get; init; }

    /// <summary>What ends a text command: CR, LF or CRLF.</summary>
    public string? Terminator { get; init; }

    /// <summary>How long a reply may take.</summary>
    public decimal TimeoutSeconds { get; init; } = 3;

    /// <summary>A Modbus unit, a HART polling address, an ADT681's address, a PACE's module, or a Mensor's channel (1 for A).</summary>
    public int? Address { get; init; }

    /// <summary>True if a host is a serial server that passes Modbus RTU frames through.</summary>
    public bool Rtu { get; init; }

    /// <summary>True if a Comet sensor has a barometer.</summary>
    public bool Barometer { get; init; }

    /// <summary>A meter's integration time.</summary>
    public decimal PowerLineCycles { get; init; } = 10;

    /// <summary>The serial number of an instrument that does not tell its own.</summary>
    public string? SerialNumber { get; init; }

    internal bool ModbusTcp => Host is not null && !Rtu;

    internal Wire Open(BenchClock clock)
    {
        var driver = DriverCatalog.Find(Driver)!;
        ILink link = SerialPort is null
            ? new TcpLink(Host!, Port ?? driver.Port!.Value)
            : new SerialLink(
                SerialPort,
                new(Baud ?? driver.Baud, Format ?? driver.Format, Handshakes[Handshake ?? "none"], RtsWhileSending)
            );
        return new(
            link,
            clock,
            TimeSpan.FromSeconds((double)TimeoutSeconds),
            Terminator is null ? null : Terminators[Terminator]
        );
    }

    internal IEnumerable<RecordFault> Faults(string role)
    {
        var driver = DriverCatalog.Find(Driver);
        return new[]
        {
            NoneOf("driver", Driver, DriverCatalog.For(role)),
            (Host is null) == (SerialPort is null) || string.IsNullOrWhiteSpace(Host ?? SerialPort)
                ? new(role, BenchTexts.Get("setup.where"))
                : null,
            Host is not null && Port is null && driver is { Port: null }
                ? new($"{role}.port", BenchTexts.Get("setup.port"))
                : null,
            Format is null || SerialSettings.IsFormat(Format)
                ? null
                : new($"{role}.format", BenchTexts.Get("setup.format")),
            NoneOf("handshake", Handshake, Handshakes.Keys),
            NoneOf("terminator", Terminator, Terminators.Keys),
            Criteria.OutOfRange($"{role}.port", Port, 1, 65535),
            Criteria.OutOfRange($"{role}.baud", Baud, 300, 921_600),
            Criteria.OutOfRange($"{role}.timeoutSeconds", TimeoutSeconds, 0.1m, 30),
            Criteria.OutOfRange($"{role}.powerLineCycles", PowerLineCycles, 0.02m, 100),
            driver is null
                ? null
                : Criteria.OutOfRange($"{role}.address", Address, driver.Addresses.Least, driver.Addresses.Most),
        }.OfType<RecordFault>();

        RecordFault? NoneOf(string field, string? value, IEnumerable<string> choices) =>
            value is null || choices.Contains(value)
                ? null
                : new($"{role}.{field}", BenchTexts.Get("setup.one_of", string.Join(", ", choices)));
    }
}
