using Calibration.Metrology.Texts;

namespace Calibration.Bench;

/// <summary>What the bench says to its operator.</summary>
public static class BenchTexts
{
    private static readonly TextCatalog Catalog = new(typeof(BenchTexts).Assembly);

    /// <summary>The text under a key. Numbers lose their trailing zeros.</summary>
    public static Text Get(string key, params object?[] arguments) =>
        Catalog.Get(
            key,
            [.. arguments.Select(argument => argument is decimal number ? Numbers.Print(number) : argument)]
        );
}
