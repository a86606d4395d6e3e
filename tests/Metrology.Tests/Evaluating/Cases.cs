using System.Globalization;
using System.Text.Json.Nodes;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>The record files of tests/cases, and variations of them.</summary>
internal static class Cases
{
    public static IEnumerable<string> Names =>
        Directory
            .EnumerateFiles(Checkout.PathOf("tests", "cases"), "*.expected.json")
            .Select(path => Path.GetFileName(path)[..^".expected.json".Length])
            .Where(name => !name.StartsWith("pressure-", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);

    public static IEnumerable<string> Usable =>
        Names.Where(name => Expected(name)["refusedNaming"] is null).Except(Stopped);

    /// <summary>Those that may be either not usable or invalid.</summary>
    public static IEnumerable<string> Stopped => Names.Where(name => Expected(name)["stopped"] is not null);

    public static JsonObject Expected(string name) =>
        JsonNode.Parse(File.ReadAllText(Checkout.Case(name + ".expected")))!.AsObject();

    public static Record Load(string name, string edits = "") => RecordFile.Read(Checkout.Case(name)).With(edits);

    /// <summary>
    /// A copy with edits, separated by semicolons. <c>a.b[2].c=1</c> sets a JSON value, in which ' stands for a quote; <c>a.b=</c> removes
    /// one; <c>[*]</c> is every element, and <c>~</c> is the record's body.
    /// </summary>
    public static Record With(this Record record, string edits)
    {
        var root = JsonNode.Parse(StrictJson.Format(record))!;
        foreach (var edit in edits.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var sides = edit.Replace("~", Procedures.Of(record).Body.JsonName, StringComparison.Ordinal).Split('=', 2);
            Apply(
                root,
                sides[0].Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries),
                sides[1].Replace('\'', '"')
            );
        }

        return StrictJson.Parse<Record>(root.ToJsonString());
    }

    public static Evaluation Evaluate(string name, string edits = "") => Evaluator.Evaluate(Load(name, edits));

    public static Item Item(this Evaluation result, string id) => result.Items.Single(item => item.Id == id);

    public static bool Passes(this Evaluation result, string id) =>
        result.Item(id).Outcome == Contracts.V1.Item.Types.Outcome.Pass;

    /// <summary>The distinct ids, in alphabetical order and separated by spaces.</summary>
    public static string Ids(this IEnumerable<Finding> findings) =>
        string.Join(' ', findings.Select(finding => finding.Id).Distinct().Order(StringComparer.Ordinal));

    /// <summary>
    /// Asserts that an item passes with a reading on its limit, and fails with one a billionth past it. # stands for
    /// the reading.
    /// </summary>
    public static void AssertLimit(Record record, string id, decimal limit, string edit, bool minimum = false)
    {
        var (on, past) = (Judge(limit), Judge(limit * (minimum ? 1 - 1e-9m : 1 + 1e-9m)));
        Assert.Equal(
            (id, Rounding.ToDouble(limit), true, false),
            (id, on.Item(id).Limit, on.Passes(id), past.Passes(id))
        );

        Evaluation Judge(decimal reading) =>
            Evaluator.Evaluate(
                record.With(edit.Replace("#", reading.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal))
            );
    }

    public static void AssertClose(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, Math.Max(1e-13, Math.Abs(expected) * relative));

    private static void Apply(JsonNode node, string[] path, string json)
    {
        var value = json.Length == 0 ? null : JsonNode.Parse(json);
        switch (node, path)
        {
            case (JsonArray list, ["*", .. var rest]):
                list.ToList().ForEach(element => Apply(element!, rest, json));
                break;
            case (JsonArray list, [var index]) when value is null:
                list.RemoveAt(int.Parse(index, CultureInfo.InvariantCulture));
                break;
            case (JsonArray list, [var index, .. var rest]):
                Apply(list[int.Parse(index, CultureInfo.InvariantCulture)]!, rest, json);
                break;
            case (JsonObject message, [var name]) when value is null:
                message.Remove(name);
                break;
            case (_, [var name]):
                node[name] = value;
                break;
            default:
                Apply(node[path[0]] ??= new JsonObject(), path[1..], json);
                break;
        }
    }
}
