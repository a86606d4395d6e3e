using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Calibration.Portal;

/// <summary>
/// Serves <c>wwwroot</c> and Blazor's script from this assembly's resources. Files on disk would lie in one place after
/// a build, in another in the packed tool, and nowhere under a test runner.
/// </summary>
internal static class Assets
{
    private const string Root = "wwwroot/";

    /// <summary>The style sheets of every page, the shell's first.</summary>
    public static IReadOnlyList<string> StyleSheets { get; } =
    [
        .. typeof(Assets)
            .Assembly.GetManifestResourceNames()
            .Where(name =>
                name.StartsWith(Root, StringComparison.Ordinal) && name.EndsWith(".css", StringComparison.Ordinal)
            )
            .Select(name => name[Root.Length..])
            .OrderBy(name =>
                name switch
                {
                    "shell.css" => 0,
                    "controls.css" => 1,
                    _ => 2,
                }
            )
            .ThenBy(name => name, StringComparer.Ordinal),
    ];

    public static void MapAssets(this IEndpointRouteBuilder routes)
    {
        var types = new FileExtensionContentTypeProvider();
        foreach (
            var name in typeof(Assets)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(Root, StringComparison.Ordinal))
        )
        {
            var type = types.TryGetContentType(name, out var known) ? known : "application/octet-stream";
            var tag = new Lazy<EntityTagHeaderValue>(() => TagOf(name));
            routes
                .MapMethods(name[Root.Length..], [HttpMethods.Get, HttpMethods.Head], (HttpResponse response) =>
                {
                    // The browser keeps the file, and asks whether it has changed.
                    response.Headers.CacheControl = "no-cache";
                    response.Headers.XContentTypeOptions = "nosniff";
                    return Results.Stream(
                        Open(name),
                        type.StartsWith("text/", StringComparison.Ordinal) ? type + "; charset=utf-8" : type,
                        entityTag: tag.Value
                    );
                })
                .AllowAnonymous()
                .ShortCircuit();
        }
    }

    private static Stream Open(string name) => typeof(Assets).Assembly.GetManifestResourceStream(name)!;

    private static EntityTagHeaderValue TagOf(string name)
    {
        using var content = Open(name);
        return new($"\"{Convert.ToHexStringLower(SHA256.HashData(content), 0, 12)}\"");
    }
}
