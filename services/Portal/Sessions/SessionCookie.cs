using System.Globalization;
using System.Security.Claims;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace Calibration.Portal.Sessions;

/// <summary>
/// The API's token, encrypted in a cookie that no script can read. The cookie ends with the browser; the API says when
/// the token does.
/// </summary>
internal static class SessionCookie
{
    private const string TokenClaim = "token";
    private const string IdTokenClaim = "id_token";
    private const string IdTokenEndClaim = "id_token_end";

    // A little short of the five minutes that Registry allows.
    private static readonly TimeSpan IdTokenLife = TimeSpan.FromMinutes(4.5);

    public static void AddSessionCookie(this IServiceCollection services, ServiceSettings settings)
    {
        var secure =
            settings.PublicUrl.Scheme == Uri.UriSchemeHttps
                ? CookieSecurePolicy.Always
                : CookieSecurePolicy.SameAsRequest;
        services
            .AddAuthorization()
            .AddAuthentication()
            .AddCookie(session =>
            {
                // Browsers share cookies between ports, where a demonstration may run beside the real thing.
                session.Cookie.Name = FormattableString.Invariant($"calib.session.{settings.PublicUrl.Port}");
                (session.Cookie.HttpOnly, session.Cookie.SameSite, session.Cookie.SecurePolicy) = (
                    true,
                    SameSiteMode.Lax,
                    secure
                );
                (session.LoginPath, session.ReturnUrlParameter) = ("/signin", "back");
                (session.ExpireTimeSpan, session.SlidingExpiration) = (TimeSpan.FromHours(12), false);

                // Behind a proxy only the browser knows the scheme and host.
                session.Events.OnRedirectToLogin = challenge =>
                {
                    challenge.Response.Redirect(SignInLink(challenge.Request.Path + challenge.Request.QueryString));
                    return Task.CompletedTask;
                };
            });
        services.AddAntiforgery(forms =>
            (forms.Cookie.Name, forms.Cookie.SecurePolicy) = (
                FormattableString.Invariant($"calib.forms.{settings.PublicUrl.Port}"),
                CookieSecurePolicy.SameAsRequest
            )
        );
    }

    public static string? Token(this ClaimsPrincipal user) => user.FindFirstValue(TokenClaim);

    public static string? IdToken(this ClaimsPrincipal user, DateTimeOffset now) =>
        user.FindFirstValue(IdTokenEndClaim) is { } end && now < DateTimeOffset.Parse(end, CultureInfo.InvariantCulture)
            ? user.FindFirstValue(IdTokenClaim)
            : null;

    public static Task KeepAsync(this HttpContext http, Session session) =>
        http.KeepAsync([new(ClaimTypes.NameIdentifier, session.Caller.PersonId), new(TokenClaim, session.Token)]);

    /// <summary>Adds the outside provider's ID token, as the credential of the next signatures.</summary>
    public static Task KeepIdTokenAsync(this HttpContext http, string idToken, DateTimeOffset now) =>
        http.KeepAsync([
            .. http.User.Claims.Where(claim => claim.Type is not (IdTokenClaim or IdTokenEndClaim)),
            new(IdTokenClaim, idToken),
            new(IdTokenEndClaim, (now + IdTokenLife).ToString("O", CultureInfo.InvariantCulture)),
        ]);

    public static string SignInLink(string back) =>
        back == "/" ? "/signin" : "/signin?back=" + Uri.EscapeDataString(back);

    /// <summary>The address if it is one of the portal's own, else the first page.</summary>
    public static string Local(string? back) =>
        back is ['/', not ('/' or '\\'), ..] && back.All(letter => letter is > ' ' and <= '~') ? back : "/";

    private static Task KeepAsync(this HttpContext http, Claim[] claims) =>
        http.SignInAsync(new(new ClaimsIdentity(claims, CookieAuthenticationDefaults.AuthenticationScheme)));
}
