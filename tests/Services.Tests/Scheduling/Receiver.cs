using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Calibration.Services.Tests.Scheduling;

internal sealed record HookCall(string Path, string Id, string Timestamp, string Signature, string Body);

/// <summary>A webhook's receiver, on loopback.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    private readonly WebApplication app;

    private Receiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        app = builder.Build();
        app.Run(async http =>
        {
            using var body = new StreamReader(http.Request.Body);
            var headers = http.Request.Headers;
            Calls.Enqueue(
                new(
                    http.Request.Path,
                    $"{headers["webhook-id"]}",
                    $"{headers["webhook-timestamp"]}",
                    $"{headers["webhook-signature"]}",
                    await body.ReadToEndAsync()
                )
            );
            Answer(http.Response);
        });
    }

    public Uri Url => new(app.Urls.Single());

    public ConcurrentQueue<HookCall> Calls { get; } = new();

    public Action<HttpResponse> Answer { get; set; } = _ => { };

    public static async Task<Receiver> StartAsync()
    {
        var receiver = new Receiver();
        await receiver.app.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
