using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;

namespace Calibration.Scheduling.Channels;

/// <summary>
/// Posts reminders, signed as the Standard Webhooks specification has it, to the hosts in <c>CALIB_WEBHOOK_HOSTS</c>
/// and no others.
/// </summary>
internal sealed class Webhooks(ServiceSettings settings) : IDisposable
{
    private readonly HttpClient client = new(
        new SocketsHttpHandler
        {
            // A redirect or a proxy would lead to a host that the operator did not name.
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        }
    );

    /// <summary>Each is a host, for its scheme's own port, or a host and a port.</summary>
    public IReadOnlyList<string> Hosts { get; } =
    [
        .. (settings.Option("WEBHOOK_HOSTS") ?? "")
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(Checked),
    ];

    /// <summary>Null unless the text is an http or https address without a user's name in it.</summary>
    public static Uri? Address(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "" }
            ? url
            : null;

    public bool Allows(Uri url) =>
        Hosts.Any(host =>
            Address($"{url.Scheme}://{host}") is { } allowed
            && (allowed.IdnHost, allowed.Port) == (url.IdnHost, url.Port)
        );

    /// <summary>Null once the receiver has answered with a 2xx status.</summary>
    public async Task<Undeliverable?> SendAsync(Reminder reminder, Uri url, byte[] key, CancellationToken patience)
    {
        // The operator may have struck the host off since the lab named it.
        if (!Allows(url))
        {
            return new($"{url.Authority} is not in CALIB_WEBHOOK_HOSTS.");
        }

        var body = JsonFormatter.Default.Format(reminder.Content);
        var time = settings.Clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
        };
        request.Headers.Add("webhook-id", reminder.Id);
        request.Headers.Add("webhook-timestamp", time);
        request.Headers.Add(
            "webhook-signature",
            "v1,"
                + Convert.ToBase64String(
                    HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"{reminder.Id}.{time}.{body}"))
                )
        );
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, patience);
        return response.IsSuccessStatusCode ? null : new($"HTTP {(int)response.StatusCode}");
    }

    public void Dispose() => client.Dispose();

    private static string Checked(string host)
    {
        if (host.AsSpan().ContainsAny("/?#*") || Address("https://" + host) is null)
        {
            throw new InvalidDataException(
                "CALIB_WEBHOOK_HOSTS must be a list of HOST or HOST:PORT, with commas between them."
            );
        }

        return host;
    }
}
