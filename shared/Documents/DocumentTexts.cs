using Calibration.Metrology.Texts;

namespace Calibration.Documents;

/// <summary>Why a document is refused, and what the other papers say. What documents say is in <c>ReportTexts</c>.</summary>
internal static class DocumentTexts
{
    private static readonly TextCatalog Catalog = new(typeof(DocumentTexts).Assembly);

    public static Text Get(string key, params object?[] arguments) => Catalog.Get(key, arguments);
}
