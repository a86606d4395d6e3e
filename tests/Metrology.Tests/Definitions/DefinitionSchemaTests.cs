using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Definitions.Reading;
using Calibration.Contracts.Definitions.Source;
using Json.Schema;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>The published schema and the reference page say what the parser does.</summary>
public class DefinitionSchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(DefinitionFile.Schema);

    /// <summary>Without one of these a file may still be well formed, and only a formula is left without a name.</summary>
    private static readonly string[] Declaring = ["tables", "formulas", "measurements", "uncertainty"];

    [Fact]
    public void The_schema_has_the_parsers_parts_and_keys()
    {
        var parts = JsonNode.Parse(DefinitionFile.Schema)!["$defs"]!
            .AsObject()
            .Where(part => part.Value!["properties"] is not null);

        Assert.Equal(
            DefinitionSection.Keys.Select(part =>
                Describe(part.Key, part.Value.Required, [.. part.Value.Required, .. part.Value.Optional])
            ),
            parts.Select(part =>
                Describe(
                    part.Key,
                    part.Value!["required"]!.AsArray().Select(key => (string)key!),
                    part.Value["properties"]!.AsObject().Select(key => key.Key)
                )
            )
        );

        static string Describe(string part, IEnumerable<string> required, IEnumerable<string> all) =>
            $"{part}: {string.Join(' ', required.Order(StringComparer.Ordinal))} of {string.Join(' ', all.Order(StringComparer.Ordinal))}";
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Schema_and_parser_agree_on_a_file_and_on_each_key_that_is_dropped_or_added(int draft)
    {
        var file = AsJson(SourceReader.Read(Drafts.All[draft], tabWidth: 2, new())!);
        Assert.Equal((true, true), Verdicts(file));
        foreach (var map in Maps(file).ToList())
        {
            foreach (var (key, value) in map.ToList())
            {
                map.Remove(key);
                var (bySchema, byParser) = Verdicts(file);
                var leavesNameUnknown =
                    bySchema && Declaring.Contains(map == file ? key : map.GetPath()["$.".Length..]);
                Assert.True(bySchema == byParser || leavesNameUnknown, $"{map.GetPath()} without {key}");
                map.Add(key, value);
            }

            map.Add("not a key", "1");
            Assert.Equal((false, false), Verdicts(file));
            map.Remove("not a key");
        }
    }

    [Fact]
    public void The_reference_names_every_key_name_and_function()
    {
        var page = File.ReadAllText(Checkout.PathOf("docs", "definitions.md"));
        var keys = DefinitionSection.Keys.Values.SelectMany(part => part.Required.Concat(part.Optional));

        Assert.All(keys.Concat(BuiltInNames.All.Keys), word =>
            Assert.Contains($"`{word}`", page, StringComparison.Ordinal)
        );
        Assert.All(FormulaCall.Functions.Keys, name => Assert.Contains($"`{name}(", page, StringComparison.Ordinal));
    }

    /// <summary>JSON is YAML, so the parser reads the same text.</summary>
    private static (bool BySchema, bool ByParser) Verdicts(JsonNode file)
    {
        var text = file.ToJsonString();
        using var document = JsonDocument.Parse(text);
        return (Schema.Evaluate(document.RootElement).IsValid, DefinitionFile.Read(text).Mistakes.Count == 0);
    }

    /// <summary>Every map but an example's record, which is the record format's to describe.</summary>
    private static IEnumerable<JsonObject> Maps(JsonNode? node) =>
        node switch
        {
            JsonObject map => map.Where(entry => entry.Key != "record")
                .SelectMany(entry => Maps(entry.Value))
                .Prepend(map),
            JsonArray list => list.Take(1).SelectMany(Maps),
            _ => [],
        };

    private static JsonNode AsJson(SourceNode node) =>
        node switch
        {
            SourceMap map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, (JsonNode?)AsJson(entry.Value)))
            ),
            SourceList list => new JsonArray([.. list.Entries.Select(AsJson)]),
            SourceText text when int.TryParse(text.Text, CultureInfo.InvariantCulture, out var number) => number,
            _ => ((SourceText)node).Text,
        };
}
