using Calibration.ServiceDefaults.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Calibration.ServiceDefaults.Hosting;

/// <summary>What every host has, the portal's too: its two ports, logs and health. It reads no file or variable by itself.</summary>
public static class BareHost
{
    public static WebApplicationBuilder CreateBuilder(ServiceIdentity service, ServiceSettings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(new()
        {
            ApplicationName = service.Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
            EnvironmentName = Environments.Production,
        });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = RequestLimits.JsonBytes;
            kestrel.Listen(settings.Grpc, port => port.Protocols = HttpProtocols.Http2);
            kestrel.Listen(settings.Http, port => port.Protocols = HttpProtocols.Http1);
        });

        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter("Calibration", LogLevel.Information);
        (settings.Logging ?? (logging => logging.AddSimpleConsole(console => console.SingleLine = true)))(builder.Logging);

        builder.Services.AddSingleton(service).AddSingleton(settings).AddSingleton<IHostLifetime, LauncherLifetime>().AddRouting().AddHealthChecks();
        return builder;
    }

    /// <summary>Live means that the process answers; ready, that what it needs does too.</summary>
    public static void MapHealth(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks("/health/ready");
    }

    // Several hosts share a process, so signals are left to whoever started them.
    private sealed class LauncherLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
