using Calibration.Contracts.Client;
using Grpc.Core;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Mvc;

namespace Calibration.Portal.Sessions;

/// <summary>
/// What changes the session's cookie, which a live page cannot do. Binding a form makes a route check its anti-forgery
/// token.
/// </summary>
internal static class SessionRoutes
{
    public static void MapSessions(this IEndpointRouteBuilder routes)
    {
        routes.MapPost("/session/lab", SwitchLabAsync).RequireAuthorization();
        routes.MapPost("/session/end", SignOutAsync);
    }

    /// <summary>
    /// A form's token goes stale when another tab signs in or out. Nothing is done, and the browser gets a fresh page
    /// in place of a bare 400.
    /// </summary>
    public static Task RenewStaleFormAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Features.Get<IAntiforgeryValidationFeature>() is not { IsValid: false } || !http.Request.WantsPage())
        {
            return next(http);
        }

        http.Response.Redirect(
            http.Request.Path.StartsWithSegments("/session")
                ? "/"
                : SessionCookie.Local(http.Request.Path + http.Request.QueryString)
        );
        return Task.CompletedTask;
    }

    /// <summary>Whether a browser is navigating, and not a program calling.</summary>
    public static bool WantsPage(this HttpRequest request) =>
        request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    private static async Task<IResult> SwitchLabAsync([FromForm] string lab, HttpContext http, CalibrationClient client)
    {
        try
        {
            await http.KeepAsync(await client.As(http.User.Token()).Identity.SwitchLabAsync(new() { LabId = lab }));
            return Results.Redirect("/");
        }
        catch (RpcException)
        {
            return Results.Redirect("/signin");
        }
    }

    private static async Task<IResult> SignOutAsync(IFormCollection form, HttpContext http, CalibrationClient client)
    {
        await http.SignOutAsync();
        try
        {
            await client.As(http.User.Token()).Identity.SignOutAsync(new());
        }
        catch (RpcException)
        {
            // The session has ended already, or Registry is down. Either way this browser has lost the only copy of the token.
        }

        return Results.Redirect("/signin");
    }
}
