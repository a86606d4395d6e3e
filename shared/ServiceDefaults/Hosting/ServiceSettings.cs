using System.Net;
using Microsoft.Extensions.Logging;

namespace Calibration.ServiceDefaults.Hosting;

/// <summary>All that a host is told from outside.</summary>
public sealed record ServiceSettings
{
    /// <summary>Where it answers over HTTP/2: gRPC, and the same calls as JSON.</summary>
    public required IPEndPoint Grpc { get; init; }

    /// <summary>Where it answers over HTTP/1.1, as health probes ask.</summary>
    public required IPEndPoint Http { get; init; }

    /// <summary>The PostgreSQL connection string. The service keeps to the schema of its own name.</summary>
    public string Database { get; init; } = "";

    /// <summary>RabbitMQ's address. Without one, facts go through the database, which all services must then share.</summary>
    public Uri? Broker { get; init; }

    /// <summary>The folder of the keys that all services share.</summary>
    public required string KeysFolder { get; init; }

    /// <summary>The gRPC addresses of each service's replicas.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Uri>> Peers { get; init; } =
        new Dictionary<string, IReadOnlyList<Uri>>();

    /// <summary>The portal's address as users reach it. QR codes and reminders lead there.</summary>
    public required Uri PublicUrl { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Settings of one feature, by their environment names without the prefix: SMTP_HOST for CALIB_SMTP_HOST.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Where logs go; the console when absent.</summary>
    public Action<ILoggingBuilder>? Logging { get; init; }

    /// <summary>One of <see cref="Options"/>, or null if it is absent or empty.</summary>
    public string? Option(string name) => Options.GetValueOrDefault(name) is { Length: > 0 } value ? value : null;
}
