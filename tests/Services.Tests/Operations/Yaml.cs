using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Calibration.Services.Tests.Operations;

/// <summary>A node of a YAML file, with its anchors and merges resolved. A key that is absent gives an empty node.</summary>
internal sealed class Yaml(object? node)
{
    public string Text => node as string ?? "";

    public IReadOnlyList<Yaml> Items => [.. (node as List<object> ?? []).Select(item => new Yaml(item))];

    public IReadOnlyList<string> Texts => [.. Items.Select(item => item.Text)];

    public Dictionary<string, Yaml> Entries =>
        (node as Dictionary<object, object?> ?? []).ToDictionary(
            entry => (string)entry.Key,
            entry => new Yaml(entry.Value)
        );

    public Yaml this[params string[] path] =>
        path.Aggregate(this, (parent, key) => parent.Entries.GetValueOrDefault(key) ?? new(null));

    /// <summary>The documents of a file of the checkout.</summary>
    public static IReadOnlyList<Yaml> Read(params string[] path) =>
        [
            .. File.ReadAllText(Checkout.PathOf(path))
                .Split("\n---\n")
                .Select(document => new Yaml(
                    new Deserializer().Deserialize(new MergingParser(new Parser(new StringReader(document))))
                )),
        ];
}
