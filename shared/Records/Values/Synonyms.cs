using System.Collections.Concurrent;
using Calibration.Records.Files;

namespace Calibration.Records.Values;

/// <summary>Texts that list, with | between them, the ways in which people write one thing. The first is the way that we write it.</summary>
internal static class Synonyms
{
    private static readonly ConcurrentDictionary<string, HashSet<string>> Keys = new();

    public static IEnumerable<string> All(string key) =>
        Faults.Texts.Find(key) is { } text ? [.. text.English.Split('|'), .. text.Chinese.Split('|')] : [];

    public static Metrology.Texts.Text First(string key)
    {
        var text = Faults.Texts.Get(key);
        return new(text.English.Split('|')[0], text.Chinese.Split('|')[0]);
    }

    public static bool Match(string key, string text) =>
        text.Length <= Typing.Longest
        && Keys.GetOrAdd(key, static name => [.. All(name).Select(KeyOrSign)]).Contains(KeyOrSign(text));

    private static string KeyOrSign(string text) => Typing.Key(text) is { Length: > 0 } key ? key : Typing.Fold(text);
}
