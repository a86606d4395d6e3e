using Calibration.Portal.Controls;
using Calibration.Portal.Sessions;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Portal.Shell;

/// <summary>
/// The pages. Each needs a session unless it says <c>[AllowAnonymous]</c>; what its user may do is for the API to
/// decide.
/// </summary>
internal static class PagesSetup
{
    public static void AddPages(this IServiceCollection services, ServiceSettings settings)
    {
        // A block pasted from a spreadsheet comes as one message.
        services
            .AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = 1 << 20);
        services.AddSessionCookie(settings);
        services.AddScoped<Visit>().AddScoped<Prompts>().AddSingleton<PageHeaders>();
    }

    public static void MapPages(this WebApplication app)
    {
        app.UseMiddleware<PageHeaders>();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseAntiforgery();
        app.Use(SessionRoutes.RenewStaleFormAsync);
        app.MapSessions();
        app.MapLanguages();
        app.MapDownloads();
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(server =>
            {
                // The policy of PageHeaders forbids framing already.
                server.ContentSecurityFrameAncestorsPolicy = null;
                server.DisableWebSocketCompression = true;
            })
            .RequireAuthorization();
    }
}
