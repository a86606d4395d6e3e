using System.Text.Json.Nodes;

namespace Calibration.Services.Tests.Promises;

/// <summary>The snapshots in tests/releases: a folder for each release, which is never edited.</summary>
public static class Releases
{
    public static TheoryData<string> All =>
        [
            .. Directory
                .GetDirectories(Checkout.PathOf("tests", "releases"))
                .Select(folder => new DirectoryInfo(folder).Name)
                .Order(),
        ];

    /// <summary>The version that this checkout builds.</summary>
    public static string Present { get; } = typeof(Contracts.Api.ApiCatalog).Assembly.GetName().Version!.ToString(3);

    public static string PathOf(string release, string file) => Checkout.PathOf("tests", "releases", release, file);

    /// <summary>The paths of all that a released JSON value has and a present one lacks or has otherwise. The present one may have more fields.</summary>
    public static IEnumerable<string> Losses(JsonNode? released, JsonNode? present, string path = "$") =>
        (released, present) switch
        {
            (JsonObject old, JsonObject now) => old.SelectMany(field =>
                Losses(field.Value, now[field.Key], $"{path}.{field.Key}")
            ),
            (JsonArray old, JsonArray now) when old.Count == now.Count => old.SelectMany(
                (element, index) => Losses(element, now[index], $"{path}[{index}]")
            ),
            _ => JsonNode.DeepEquals(released, present) ? [] : [path],
        };
}
