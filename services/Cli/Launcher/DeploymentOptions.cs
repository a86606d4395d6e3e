namespace Calibration.Cli.Launcher;

/// <summary>What to start, and where.</summary>
public sealed record DeploymentOptions
{
    /// <summary>The folder of the keys, the logs and the private servers' data.</summary>
    public required string DataFolder { get; init; }

    /// <summary>A process for each service, on RabbitMQ, instead of this process for all.</summary>
    public bool Distributed { get; init; }

    /// <summary>How many processes each of the five services has, when distributed.</summary>
    public int Replicas { get; init; } = 1;

    /// <summary>A PostgreSQL to use instead of a private one.</summary>
    public string? ConnectionString { get; init; }

    /// <summary>A RabbitMQ to use instead of a private one, when distributed.</summary>
    public Uri? Broker { get; init; }

    /// <summary>The folder of the keys, if it is not in the data folder.</summary>
    public string? KeysFolder { get; init; }

    /// <summary>The services' clock. Only the embedded layout can be given another.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>
    /// Further settings, by their names without <c>CALIB_</c>. Those of listening and TLS are the portal's; without
    /// PORT it takes free ports.
    /// </summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Where the embedded hosts' errors go, besides their logs.</summary>
    public TextWriter? Errors { get; init; }

    /// <summary>These options with one more setting.</summary>
    public DeploymentOptions With(string name, string value) =>
        this with
        {
            Options = new Dictionary<string, string>(Options) { [name] = value },
        };
}
