using Calibration.Portal.FrontDoor;
using Calibration.Portal.OpenApi;
using Calibration.Portal.Shell;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Portal;

/// <summary>The web pages, and the one front door to the services.</summary>
public static class PortalHost
{
    public const string Name = "portal";

    public static WebApplication Build(ServiceSettings settings)
    {
        var builder = BareHost.CreateBuilder(new(Name, typeof(PortalHost).Assembly), settings);

        // Open pages and watching clients never hang up by themselves.
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        builder.Services.AddFrontDoor(settings);
        builder.Services.AddOwnClient(settings);
        builder.Services.AddPages(settings);
        builder.Services.ProtectWithKeyRing(settings);

        var app = builder.Build();
        app.UseMiddleware<RateLimit>();
        app.UseRouting();
        app.MapFrontDoor(settings);
        app.MapAssets();
        app.MapOpenApi();
        app.MapPages();
        return app;
    }
}
