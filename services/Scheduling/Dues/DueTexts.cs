using Calibration.Metrology.Texts;

namespace Calibration.Scheduling.Dues;

/// <summary>An item in words, for mail and calendars.</summary>
internal static class DueTexts
{
    /// <summary>What is due, and of what.</summary>
    public static Text Title(this DueItem item) =>
        item switch
        {
            { Kind: DueKind.Authorisation } => Texts.Get("title.Authorisation", OneLine(item.Name), item.Procedure),
            { Kind: DueKind.Instrument, Verdict: Verdict.Calibrated } => Texts.Get(
                "title.Calibration",
                OneLine(item.Name),
                OneLine(item.Serial)
            ),
            _ => Texts.Get($"title.{item.Kind}", OneLine(item.Name), OneLine(item.Serial)),
        };

    /// <summary>A labelled line for each detail that it has.</summary>
    public static IEnumerable<string> Details(this DueItem item, Language language) =>
        new (string Key, string Value)[]
        {
            ("customer", item.Customer),
            ("number", item.Number),
            ("asset_number", item.AssetNumber),
            ("location", item.Location),
        }
            .Where(detail => detail.Value.Length > 0)
            .Select(detail => Texts.Get("detail." + detail.Key, OneLine(detail.Value)).In(language));

    /// <summary>A user's text cannot begin a line of its own.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static Language LanguageOf(bool english) => english ? Language.English : Language.Chinese;
}
