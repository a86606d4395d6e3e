using System.Text.RegularExpressions;

namespace Calibration.Services.Tests.Conventions;

/// <summary>A file of the product's source.</summary>
/// <param name="Path">Its path from the checkout, such as <c>shared/Bench/Numbers.cs</c>.</param>
/// <param name="Code">Its text, less the lines that are comments.</param>
internal sealed partial record SourceFile(string Path, string Code)
{
    public static IReadOnlyList<SourceFile> All { get; } =
    [
        .. new[] { "shared", "services" }
            .SelectMany(folder => Directory.EnumerateFiles(Checkout.PathOf(folder), "*", SearchOption.AllDirectories))
            .Where(path => System.IO.Path.GetExtension(path) is ".cs" or ".razor")
            .Select(path => new SourceFile(
                System.IO.Path.GetRelativePath(Checkout.Root, path),
                Comment().Replace(File.ReadAllText(path), "")
            )),
    ];

    public string Project => Path.Split('/')[1];

    public bool IsIn(params IEnumerable<string> folders) =>
        folders.Any(folder => Path.StartsWith(folder, StringComparison.Ordinal));

    /// <summary>Fails with every finding, one to a line.</summary>
    public static void AssertNone(IEnumerable<string> findings, string what)
    {
        var all = findings.Distinct().ToList();
        Assert.True(all.Count == 0, $"{what}:\n{string.Join('\n', all)}");
    }

    [GeneratedRegex(@"^\s*(//|@\*).*$", RegexOptions.Multiline)]
    private static partial Regex Comment();
}
