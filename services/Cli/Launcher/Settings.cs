using System.Collections;
using System.Collections.Immutable;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Calibration.Cli.Launcher;

/// <summary>
/// The <c>CALIB_</c> variables, by their names without the prefix. Each is checked when it is read, and a refusal names
/// it.
/// </summary>
public sealed class Settings(IEnumerable<KeyValuePair<string, string>> given)
{
    internal const string Prefix = "CALIB_";

    public ImmutableDictionary<string, string> Values { get; } =
        given.Where(setting => setting.Value.Length > 0).ToImmutableDictionary();

    internal string DataFolder =>
        this["DATA"]
        ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "calibration"
        );

    internal string Keys => Path.GetFullPath(this["KEYS"] ?? Launcher.DataFolder.KeysIn(DataFolder));

    internal IPAddress Listen
    {
        get
        {
            if (this["LISTEN"] is not { } text || text == "localhost")
            {
                return IPAddress.Loopback;
            }

            if (!IPAddress.TryParse(text, out var address) || !text.AsSpan().ContainsAny('.', ':'))
            {
                throw Wrong("LISTEN", "address");
            }

            return address;
        }
    }

    internal Uri? Broker => Url("BROKER", "amqp");

    internal LogLevel LogLevel
    {
        get
        {
            if (this["LOG_LEVEL"] is not { } text)
            {
                return LogLevel.Warning;
            }

            if (!Enum.TryParse<LogLevel>(text, ignoreCase: true, out var level) || !Enum.IsDefined(level))
            {
                throw Wrong("LOG_LEVEL", "level");
            }

            return level;
        }
    }

    internal string? Database
    {
        get
        {
            try
            {
                if (this["DATABASE"] is { } text && string.IsNullOrEmpty(new NpgsqlConnectionStringBuilder(text).Host))
                {
                    throw Wrong("DATABASE", "connection");
                }

                return this["DATABASE"];
            }
            catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
            {
                throw Wrong("DATABASE", "connection");
            }
        }
    }

    public string? this[string name] => Values.GetValueOrDefault(name);

    public static Settings FromEnvironment() =>
        new(
            Environment
                .GetEnvironmentVariables()
                .Cast<DictionaryEntry>()
                .Select(variable => (Name: (string)variable.Key, Value: (string?)variable.Value ?? ""))
                .Where(variable => variable.Name.StartsWith(Prefix, StringComparison.Ordinal))
                .Select(variable => KeyValuePair.Create(variable.Name[Prefix.Length..], variable.Value))
        );

    /// <summary>These settings with one changed, or with null removed.</summary>
    public Settings With(string name, object? value) =>
        new(Values.SetItem(name, Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""));

    /// <summary>What they tell one host.</summary>
    /// <exception cref="LaunchException">One is wrong, or missing.</exception>
    public ServiceSettings For(string host)
    {
        if (host != Hosts.Portal && Database is null)
        {
            throw new LaunchException("database-needed");
        }

        var port = Number("PORT", 1, 65534) ?? Hosts.DefaultPort(host);
        var settings = new ServiceSettings
        {
            Http = new(Listen, port),
            Grpc = new(Listen, Number("GRPC_PORT", 1, 65535) ?? port + 1),
            Database = host == Hosts.Portal ? "" : Database!,
            Broker = Broker,
            KeysFolder = Keys,
            Peers = ServiceNames.All.ToDictionary(service => service, ReplicasOf),
            PublicUrl = Url("PUBLIC_URL", "http")
                ?? (
                    host == Hosts.Portal
                        ? OwnUrl(port)
                        : new UriBuilder("http", "127.0.0.1", Hosts.DefaultPort(Hosts.Portal)).Uri
                ),
            Options = Values,
        };

        // The hosts read these themselves, and a mistake is better told now.
        _ = (
            Number("RATE_LIMIT", 1, int.MaxValue),
            Number("KEY_ROTATION_DAYS", 1, 36_500),
            Url("PUBLIC_GRPC_URL", "http"),
            LogLevel
        );
        RequirePrivacy(settings);
        return settings;
    }

    internal static string PeerSetting(string service) => "PEER_" + service.ToUpperInvariant();

    /// <summary>Whether the host listens on every address of the machine.</summary>
    internal bool ListensEverywhere => Listen.Equals(IPAddress.Any) || Listen.Equals(IPAddress.IPv6Any);

    /// <summary>The address of one of the host's ports, as far as the host can know it.</summary>
    internal Uri OwnUrl(int port) =>
        new UriBuilder(
            this["TLS_CERTIFICATE"] is null ? "http" : "https",
            ListensEverywhere ? Dns.GetHostName() : Listen.ToString(),
            port
        ).Uri;

    internal int? Number(string name, int least, int most)
    {
        if (this[name] is not { } text)
        {
            return null;
        }

        if (
            !int.TryParse(text, CultureInfo.InvariantCulture, out var number)
            || !(number >= least)
            || !(number <= most)
        )
        {
            throw Wrong(name, "number", least, most);
        }

        return number;
    }

    // The value is not repeated, since it may hold a password.
    private static LaunchException Wrong(string name, string expected, params object[] arguments) =>
        new("setting-wrong", Prefix + name, LauncherTexts.Get("expected-" + expected, arguments));

    private static Uri UrlOf(string name, string text, string scheme)
    {
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out var url) || !(url.Scheme == scheme || url.Scheme == scheme + "s")
        )
        {
            throw Wrong(name, "url", scheme);
        }

        return url;
    }

    private Uri? Url(string name, string scheme) => this[name] is { } text ? UrlOf(name, text, scheme) : null;

    private IReadOnlyList<Uri> ReplicasOf(string service) =>
        this[PeerSetting(service)] is { } list
            ?
            [
                .. list.Split(',', StringSplitOptions.TrimEntries)
                    .Select(url => UrlOf(PeerSetting(service), url, "http")),
            ]
            : [new UriBuilder("http", "127.0.0.1", Hosts.DefaultPort(service) + 1).Uri];

    private void RequirePrivacy(ServiceSettings settings)
    {
        if (this["TLS_KEY"] is not null && this["TLS_CERTIFICATE"] is null)
        {
            throw Wrong("TLS_CERTIFICATE", "certificate");
        }

        try
        {
            if (
                ServerCertificate.Of(settings) is null
                && !IPAddress.IsLoopback(Listen)
                && this["ALLOW_PLAINTEXT"]?.ToUpperInvariant() is not ("TRUE" or "1")
            )
            {
                throw new LaunchException("plaintext", Listen);
            }
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new LaunchException("certificate-unusable", error.Message);
        }
    }
}
