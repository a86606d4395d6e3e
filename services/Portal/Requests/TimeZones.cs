using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;

namespace Calibration.Portal.Requests;

/// <summary>The time zones that a lab may choose. Those with a text <c>zone.ID</c> come first, under that name.</summary>
public static class TimeZones
{
    public const string Usual = "Asia/Shanghai";

    private const string Prefix = "zone.";

    public static string Name(string id, Language language) =>
        PortalComponent.Texts.Find(Prefix + id)?.In(language) ?? id;

    /// <summary>The others have only English names, so only an English page offers them.</summary>
    public static IEnumerable<Choice> Choices(Language language)
    {
        var named = PortalComponent
            .Texts.Keys.Where(key => key.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(key => key[Prefix.Length..]);
        var others = language == Language.English ? TimeZoneInfo.GetSystemTimeZones().Select(zone => zone.Id) : [];
        return named.Union(others.Order(StringComparer.Ordinal)).Select(id => new Choice(id, Name(id, language)));
    }
}
