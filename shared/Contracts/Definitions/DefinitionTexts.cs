using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions;

/// <summary>What is said about definitions, and about records under them.</summary>
internal static class DefinitionTexts
{
    private static readonly TextCatalog Catalog = new(typeof(DefinitionTexts).Assembly);

    public static Text Get(string key, params object?[] arguments) =>
        Catalog.Get(
            "definition." + key,
            [.. arguments.Select(argument => argument is decimal number ? Rounding.Trimmed(number) : argument)]
        );
}
