using System.Text.Json;
using System.Text.RegularExpressions;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

/// <summary>Puts into words what the API spells as <c>pistonGauge.crossFloat.points[UP,40]</c>, and the values that changed there.</summary>
internal static partial class Subjects
{
    public static string Name(string subject, Record record, Language language)
    {
        var steps = StepsOf(subject);
        return steps.Count == 0 ? subject : new Names(record, language).Of(steps);
    }

    /// <summary>A subject or a JSON path, less which element of each list it is of.</summary>
    public static string FieldOf(string subject) =>
        string.Join('.', StepsOf(subject).Select(step => step.Field.JsonName));

    /// <summary>Each value that differs between a correction's old entry and its new one; null where one lacks it.</summary>
    public static IEnumerable<(string Name, string? Old, string? New)> Differences(
        Correction correction,
        Record record,
        Language language
    )
    {
        if (StepsOf(correction.Subject) is not [.., { Field: var field }])
        {
            return [("", correction.OldJson, correction.NewJson)];
        }

        var names = new Names(record, language);
        var (old, now) = (ValuesOf(correction.OldJson), ValuesOf(correction.NewJson));
        return old
            .Keys.Union(now.Keys)
            .Select(name => (name, old.GetValueOrDefault(name), now.GetValueOrDefault(name)))
            .Where(value => value.Item2 != value.Item3);

        Dictionary<string, string> ValuesOf(string json) =>
            json.Length == 0
                ? []
                : Flatten(JsonSerializer.Deserialize<JsonElement>(json), field, [])
                    .DistinctBy(value => value.Name)
                    .ToDictionary();

        IEnumerable<(string Name, string Value)> Flatten(JsonElement json, FieldDescriptor of, Step[] below) =>
            json.ValueKind switch
            {
                JsonValueKind.Object => from member in json.EnumerateObject()
                let inner = of.MessageType.Named(member.Name)
                from value in Flatten(member.Value, inner, [.. below, new(inner)])
                select value,
                JsonValueKind.Array => json.EnumerateArray()
                    .SelectMany((element, nth) => Flatten(element, of, [.. below.SkipLast(1), new(of, null, nth)])),
                JsonValueKind.Number => [(names.Of(below), names.WithUnit(json.GetDouble(), of))],
                JsonValueKind.String
                    when of.FieldType == FieldType.Enum
                        && of.EnumType.FindValueByName(json.GetString()) is { } choice =>
                [
                    (names.Of(below), Glossary.Enum(choice).In(language)),
                ],
                JsonValueKind.String => [(names.Of(below), json.GetString()!)],
                _ => [(names.Of(below), names.Value(json.ValueKind == JsonValueKind.True, of))],
            };
    }

    // In brackets a subject has an element's keys, and a JSON path its index.
    private static List<Step> StepsOf(string subject)
    {
        var (steps, message) = (new List<Step>(), (MessageDescriptor?)Record.Descriptor);
        foreach (var match in Segment().Matches(subject).Cast<Match>())
        {
            if (message?.Find(match.Groups["name"].Value) is not { } field)
            {
                break;
            }

            message = field.FieldType == FieldType.Message ? field.MessageType : null;
            var (keyFields, given) = (message?.Keys() ?? [], match.Groups["keys"].Value);
            var texts = keyFields.Length == 1 ? [given] : given.Split(',');
            var keys = given.Length > 0 && texts.Length == keyFields.Length ? message!.New() : null;
            foreach (var (key, text) in keys is null ? [] : keyFields.Zip(texts))
            {
                key.Set(keys!, Cells.Parse(text, key).Value);
            }

            steps.Add(
                new(
                    field,
                    keys,
                    int.TryParse(match.Groups["number"].Value, out var number) ? number - 1
                        : keys is null && int.TryParse(given, out var index) ? index
                        : 0
                )
            );
        }

        return steps;
    }

    [GeneratedRegex(@"\G\.?(?<name>\w+)(?:\[(?<keys>.*?)\](?=\.[a-z]|#|$))?(?:#(?<number>\d+))?")]
    private static partial Regex Segment();
}
