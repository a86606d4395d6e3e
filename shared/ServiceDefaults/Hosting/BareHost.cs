using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Operations;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Calibration.ServiceDefaults.Hosting;

/// <summary>What every host has, the portal's too: its two ports, logs and health. It reads no file or variable by itself.</summary>
public static class BareHost
{
    /// <summary>The tag of a health check on another service, without which this one is still ready.</summary>
    public const string Peer = "peer";

    public static WebApplicationBuilder CreateBuilder(ServiceIdentity service, ServiceSettings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new()
            {
                ApplicationName = service.Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
                EnvironmentName = Environments.Production,
            }
        );
        var certificate = ServerCertificate.Of(settings);
        if (certificate is not null)
        {
            builder.Services.AddSingleton(certificate);
        }

        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = RequestLimits.JsonBytes;
                kestrel.Listen(settings.Grpc, port => Speak(port, HttpProtocols.Http2));
                kestrel.Listen(settings.Http, port =>
                    Speak(port, certificate is null ? HttpProtocols.Http1 : HttpProtocols.Http1AndHttp2)
                );
            });

        builder
            .Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Calibration", LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.Critical);
        (settings.Logging ?? (logging => logging.AddSimpleConsole(console => console.SingleLine = true)))(
            builder.Logging
        );

        builder
            .Services.AddSingleton(service)
            .AddSingleton(settings)
            .AddSingleton<IHostLifetime, LauncherLifetime>()
            .AddRouting()
            .AddHealthChecks();
        return builder;

        void Speak(ListenOptions port, HttpProtocols protocols)
        {
            port.Protocols = protocols;
            certificate?.Secure(port);
        }
    }

    /// <summary>Live means that the process answers; ready, that what it needs does too.</summary>
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        routes.MapHealth("/health/live", _ => false);
        routes.MapHealth("/health/ready", check => !check.Tags.Contains(Peer));
    }

    /// <summary>Answers 200 or 503, with the state of each of some checks and none of their errors.</summary>
    public static void MapHealth(
        this IEndpointRouteBuilder routes,
        string path,
        Func<HealthCheckRegistration, bool> checks
    ) =>
        routes.MapHealthChecks(
            path,
            new HealthCheckOptions
            {
                Predicate = checks,
                ResponseWriter = (http, report) =>
                    http.Response.WriteAsJsonAsync(
                        new
                        {
                            Status = report.Status.ToString(),
                            Checks = report.Entries.ToDictionary(
                                entry => entry.Key,
                                entry => entry.Value.Status.ToString()
                            ),
                        }
                    ),
            }
        );

    // Several hosts share a process, so signals are left to whoever started them.
    private sealed class LauncherLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
