using System.Globalization;
using System.Reflection;

namespace Calibration.Metrology.Texts;

/// <summary>
/// The texts of an assembly: its embedded <c>*.texts.tsv</c> files, whose lines hold a key, the English and the Chinese,
/// separated by tabs. The two languages share a line, so that neither can be forgotten. A line that starts with # is a comment.
/// </summary>
public sealed class TextCatalog
{
    private readonly Lazy<Dictionary<string, Text>> texts;

    /// <summary>The catalogue of an assembly. Its files are read on first use.</summary>
    public TextCatalog(Assembly assembly) => texts = new(() => Read(assembly));

    /// <summary>Every key.</summary>
    public IReadOnlyCollection<string> Keys => texts.Value.Keys;

    /// <summary>The text under a key, or null if there is none.</summary>
    public Text? Find(string key) => texts.Value.GetValueOrDefault(key);

    /// <summary>
    /// The text under a key, with {0}, {1} and so on filled in. An argument that is a <see cref="Text"/> follows the
    /// language.
    /// </summary>
    /// <exception cref="KeyNotFoundException">No file has the key.</exception>
    public Text Get(string key, params object?[] arguments)
    {
        if (Find(key) is not { } text)
        {
            throw new KeyNotFoundException($"No text has the key '{key}'.");
        }

        return arguments.Length == 0 ? text : new(Fill(Language.English), Fill(Language.Chinese));

        string Fill(Language language) =>
            string.Format(
                CultureInfo.InvariantCulture,
                text.In(language),
                [
                    .. arguments.Select(argument =>
                        argument switch
                        {
                            Text nested => nested.In(language),
                            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
                            _ => argument,
                        }
                    ),
                ]
            );
    }

    private static Dictionary<string, Text> Read(Assembly assembly)
    {
        var texts = new Dictionary<string, Text>(StringComparer.Ordinal);
        foreach (
            var name in assembly
                .GetManifestResourceNames()
                .Where(name => name.EndsWith(".texts.tsv", StringComparison.Ordinal))
        )
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            while (reader.ReadLine() is { } line)
            {
                if (line.Length == 0 || line[0] == '#')
                {
                    continue;
                }

                if (
                    line.Split('\t') is not [var key, var english, var chinese]
                    || !texts.TryAdd(key, new(english, chinese))
                )
                {
                    throw new InvalidDataException(
                        $"{name} has a line that is not a new key, English and Chinese: {line}"
                    );
                }
            }
        }

        return texts;
    }
}
