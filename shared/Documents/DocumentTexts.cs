using Calibration.Metrology.Texts;

namespace Calibration.Documents;

/// <summary>The documents' own texts, and ways to put texts together.</summary>
internal static class DocumentTexts
{
    private static readonly TextCatalog Catalog = new(typeof(DocumentTexts).Assembly);

    public static Text Get(string key, params object?[] arguments) => Catalog.Get(key, arguments);

    public static Text? Find(string key) => Catalog.Find(key);

    /// <summary>A name or a number, which is the same in both languages.</summary>
    public static Text Plain(string text) => new(text, text);

    public static Text Join(string english, string chinese, IEnumerable<Text> parts)
    {
        Text[] all = [.. parts];
        return new(
            string.Join(english, all.Select(part => part.English)),
            string.Join(chinese, all.Select(part => part.Chinese))
        );
    }
}
