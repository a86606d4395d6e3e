using System.Text.Json.Nodes;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Records;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>Every record of tests/cases, against the result that another program gave for it.</summary>
public class CaseTests
{
    private static readonly string[] Notes =
    [
        "about",
        "printed",
        "simulatedFrom",
        "warningsInclude",
        "warningsExclude",
        "problems",
    ];
    private static readonly string[] NineDigits = ["a0Cm2", "apMaxCm2", "areaCm2", "targetKg", "k"];

    public static TheoryData<string> Usable => [.. Cases.Usable];

    public static TheoryData<string> Unusable => [.. Cases.Names.Except(Cases.Usable).Except(Cases.Stopped)];

    public static TheoryData<string> Stopped => [.. Cases.Stopped];

    [Theory]
    [MemberData(nameof(Usable))]
    public void A_case_gives_its_expected_result(string name)
    {
        var (expected, result) = (Cases.Expected(name), Cases.Evaluate(name));
        var actual = JsonNode.Parse(StrictJson.Format(result))!.AsObject();
        actual["items"] = new JsonObject(
            ListOf(actual["items"])
                .Select(item => KeyValuePair.Create((string)item["id"]!, (JsonNode?)item.DeepClone()))
        );
        actual["values"] ??= new JsonObject();
        foreach (var rows in (string[])["points", "weights"])
        {
            actual[rows] = new JsonArray([.. ListOf(actual[rows]).Select(row => row["values"]!.DeepClone())]);
        }

        AssertAgrees(expected, actual, "");

        // A slip may follow from another problem.
        var problems = TextsOf(expected["problems"]).Order(StringComparer.Ordinal).ToList();
        var mayFollow = problems.Count > 0 && !problems.Contains("implausible");
        Assert.Equal(
            string.Join(' ', problems),
            result.Problems.Where(problem => !mayFollow || problem.Id != "implausible").Ids()
        );
        Assert.Empty(TextsOf(expected["warningsInclude"]).Except(result.Warnings.Select(warning => warning.Id)));
        Assert.Empty(TextsOf(expected["warningsExclude"]).Intersect(result.Warnings.Select(warning => warning.Id)));
        Assert.All(result.Problems.Concat(result.Warnings), finding =>
            Assert.DoesNotContain("", new[] { finding.Clause, finding.Message, finding.MessageZh })
        );
    }

    [Theory]
    [MemberData(nameof(Unusable))]
    public void A_case_that_is_not_usable_is_refused_by_its_field(string name) =>
        Assert.Contains(
            (string)Cases.Expected(name)["refusedNaming"]!,
            Assert.Throws<RecordException>(() => Cases.Evaluate(name)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [MemberData(nameof(Stopped))]
    public void A_case_with_a_slip_gets_no_document(string name)
    {
        var record = Cases.Load(name);

        Assert.True(Evaluator.Faults(record).Count > 0 || Evaluator.Evaluate(record).Problems.Ids() == "implausible");
    }

    [Fact]
    public void The_glossary_names_every_item_value_and_budget_input()
    {
        var records = Cases
            .Usable.Select(name => Cases.Load(name))
            .Where(record => Procedures.Find(record.Procedure) is not null)
            .Append(Cases.Load("jjg882-annex-e1", Jjg882OutputTests.AcrossResistor))
            .Append(
                Cases.Load(
                    "full-pressure-example",
                    "~.uncertainty.gravityRelative=1e-6; ~.uncertainty.airDensityKgM3=0.01"
                )
            )
            .ToList();
        var (results, plans) = (
            records.ConvertAll(Evaluator.Evaluate),
            records.ConvertAll(record => Planner.Plan(record))
        );
        var rows = results.SelectMany(result => result.Points.Concat(result.Weights)).ToList();
        var values = results
            .SelectMany(result => result.Values.Keys)
            .Concat(rows.SelectMany(row => row.Values.Keys))
            .Concat(plans.SelectMany(plan => plan.Points).SelectMany(point => point.Values.Keys));
        var inputs = results
            .SelectMany(result => result.Budget)
            .Concat(rows.SelectMany(row => row.Budget))
            .Select(row => row.Id);

        Assert.DoesNotContain(plans.SelectMany(plan => plan.Items), item => Glossary.Item(item.Id).Chinese == item.Id);
        Assert.DoesNotContain(values, name => Glossary.Value(name).Chinese == name);
        Assert.DoesNotContain(inputs, id => Glossary.Input(id).Chinese == id);
        Assert.DoesNotContain(Procedures.All, procedure => procedure.Name.Chinese == procedure.Id);
    }

    private static IEnumerable<JsonNode> ListOf(JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];

    private static IEnumerable<string> TextsOf(JsonNode? list) => ListOf(list).Select(element => (string)element!);

    private static void AssertAgrees(JsonNode? expected, JsonNode? actual, string name)
    {
        switch (expected)
        {
            case JsonObject fields:
                Assert.True(actual is JsonObject, $"{name} is absent");
                fields
                    .Where(field => !Notes.Contains(field.Key))
                    .ToList()
                    .ForEach(field => AssertAgrees(field.Value, actual[field.Key], field.Key));
                break;
            case JsonArray list:
                Assert.Equal(list.Count, actual!.AsArray().Count);
                list.Zip(actual.AsArray()).ToList().ForEach(pair => AssertAgrees(pair.First, pair.Second, name));
                break;
            case JsonValue value when value.TryGetValue<double>(out var number):
                Assert.True(actual is JsonValue, $"{name} is absent");
                Cases.AssertClose(number, (double)actual, NineDigits.Contains(name) ? 1e-9 : 1e-6);
                break;
            default:
                Assert.Equal((name, (string?)expected), (name, (string?)actual));
                break;
        }
    }
}
