using Calibration.Portal.Sessions;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Portal.Shell;

/// <summary>
/// Keeps the pages to themselves: they load nothing from elsewhere, and take no form or live connection from another
/// origin.
/// </summary>
internal sealed class PageHeaders(ServiceSettings settings) : IMiddleware
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        + "connect-src 'self'; frame-src 'self'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        if (context.GetEndpoint() is null)
        {
            if (!HttpMethods.IsGet(request.Method) || !request.WantsPage())
            {
                return next(context);
            }

            response.Redirect("/missing");
            return Task.CompletedTask;
        }

        // SameSite lets a cookie go to any port of a site, and a WebSocket has no anti-forgery token.
        if (request.Headers.Origin is [{ } origin] && !IsOwn(origin, request))
        {
            response.StatusCode = StatusCodes.Status403Forbidden;
            return Task.CompletedTask;
        }

        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["Cross-Origin-Opener-Policy"] = "same-origin";
        return next(context);
    }

    private bool IsOwn(string origin, HttpRequest request) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var url)
        && (
            url.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            || url.Authority == settings.PublicUrl.Authority
        );
}
