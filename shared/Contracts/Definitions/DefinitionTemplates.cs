namespace Calibration.Contracts.Definitions;

/// <summary>The definitions that ship with the product. A lab issues nothing under one until it has adopted it.</summary>
internal static class DefinitionTemplates
{
    private static readonly (string Id, string File)[] Files =
    [
        ("JJG 52-2013", "Templates/jjg52.yaml"),
        ("DKD-R 6-1", "Templates/dkd-r-6-1.yaml"),
    ];

    public static IReadOnlyList<string> Ids { get; } = [.. Files.Select(template => template.Id)];

    /// <summary>A template's file; null if no template has the id.</summary>
    public static string? Text(string id) =>
        Array.Find(Files, template => template.Id == id).File is { } file ? DefinitionFile.Embedded(file) : null;
}
