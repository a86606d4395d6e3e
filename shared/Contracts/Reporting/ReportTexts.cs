using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Reporting;

/// <summary>The documents' wording, from every <c>Report.texts.tsv</c>, where each key begins with <c>report.</c></summary>
internal static class ReportTexts
{
    private const string Prefix = "report.";

    private static readonly TextCatalog Catalog = new(typeof(ReportTexts).Assembly);

    public static Text Get(string key, params object?[] arguments) => Catalog.Get(Prefix + key, arguments);

    public static Text? Find(string key) => Catalog.Find(Prefix + key);

    /// <summary>A name or a number, which is the same in both languages.</summary>
    public static Text Plain(string text) => new(text, text);

    /// <summary>The parts that are not null, with each language's separator between them.</summary>
    public static Text Join(string english, string chinese, IEnumerable<Text?> parts)
    {
        Text[] all = [.. parts.OfType<Text>()];
        return new(
            string.Join(english, all.Select(part => part.English)),
            string.Join(chinese, all.Select(part => part.Chinese))
        );
    }
}
