using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Forms;

/// <summary>
/// The texts of forms. A title or label lists, with | between them, the ways that it is read; the first is the way that
/// it is written.
/// </summary>
internal static class FormTexts
{
    private static readonly TextCatalog Catalog = new(typeof(FormTexts).Assembly);

    public static Text None { get; } = new("", "");

    public static Text Get(string key, params object?[] arguments) => Catalog.Get(key, arguments);

    public static Text? Find(string key) => Catalog.Find(key) is null ? null : First(key);

    public static Text First(string key) => new(Get(key).English.Split('|')[0], Get(key).Chinese.Split('|')[0]);

    public static IEnumerable<string> All(string key) =>
        Catalog.Find(key) is { } text ? [.. text.English.Split('|'), .. text.Chinese.Split('|')] : [];

    /// <summary>A verification's words, as a calibration says them.</summary>
    public static Text ForCalibration(Text text) =>
        text with
        {
            Chinese = text
                .Chinese.Replace("检定", "校准", StringComparison.Ordinal)
                .Replace("送检", "送校", StringComparison.Ordinal),
        };
}
