using Calibration.Metrology.Texts;
using Calibration.Portal.Sessions;

namespace Calibration.Portal.Shell;

/// <summary>A browser's language: the one its user chose here, else the first of ours that it asks for.</summary>
internal static class Languages
{
    private const string Cookie = "calib.language";

    public static Language Of(HttpRequest request) =>
        Named(request.Cookies[Cookie])
        ?? request
            .GetTypedHeaders()
            .AcceptLanguage.OrderByDescending(asked => asked.Quality ?? 1)
            .Select(asked => Named(asked.Value.Value))
            .FirstOrDefault(known => known is not null)
        ?? Language.English;

    public static string Tag(this Language language) => language == Language.Chinese ? "zh" : "en";

    public static void MapLanguages(this IEndpointRouteBuilder routes) =>
        routes.MapGet("/language/{tag}", (string tag, string? back, HttpContext http) =>
        {
            var options = new CookieOptions
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = http.Request.IsHttps,
                MaxAge = TimeSpan.FromDays(365),
            };
            http.Response.Cookies.Append(Cookie, (Named(tag) ?? Language.English).Tag(), options);
            return Results.Redirect(SessionCookie.Local(back));
        });

    private static Language? Named(string? tag) =>
        tag?.Split('-')[0].ToLowerInvariant() switch
        {
            "zh" => Language.Chinese,
            "en" => Language.English,
            _ => null,
        };
}
