using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Contracts.Terms;

namespace Calibration.Documents.Tests;

/// <summary>Reads the documents of every usable case back, against the values that another program expects of it.</summary>
public sealed class CaseTests
{
    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void A_document_prints_the_expected_results(string name)
    {
        var (expected, printed) = (Samples.Expected(name), new Printed(Samples.Files(name).Pdf));
        var procedure = (string)JsonNode.Parse(File.ReadAllText(Checkout.Case(name)))!["procedure"]!;
        foreach (var (id, item) in expected["items"]?.AsObject() ?? [])
        {
            CheckItem(
                printed,
                Glossary.Item(id, procedure).Chinese,
                item!,
                (string?)expected["verdict"] == "CALIBRATED"
            );
        }

        CheckValues(printed, expected["values"]);
        CheckWeights(printed, expected["weights"]?.AsArray() ?? []);
        CheckPoints(printed, [.. expected["points"]?.AsArray().Where(point => point!["expandedU"] is not null) ?? []]);
        var cover = Poppler.Squeeze(string.Concat(printed.Lines));
        Assert.Equal(
            expected["validUntil"] is not null,
            cover[..cover.IndexOf("第1页", StringComparison.Ordinal)].Contains("有效期至", StringComparison.Ordinal)
        );
        if ((string?)expected["validUntil"] is { } date)
        {
            Assert.Contains($"{date[..4]}年{date[5..7]}月{date[8..]}日", cover);
        }
    }

    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void An_original_record_holds_every_number_that_was_recorded(string name)
    {
        var printed = Printed
            .Numbers(Poppler.Text(Samples.Files(name).OriginalRecord, "-raw"))
            .CountBy(number => number)
            .ToDictionary();

        var recorded = NumbersOf(JsonNode.Parse(File.ReadAllText(Checkout.Case(name)))).CountBy(number => number);

        Assert.All(recorded, number =>
            Assert.True(
                printed.GetValueOrDefault(number.Key) >= number.Value,
                $"{number.Key} was recorded {number.Value} times."
            )
        );
    }

    private static IEnumerable<decimal> NumbersOf(JsonNode? node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => NumbersOf(field.Value)),
            JsonArray elements => elements.SelectMany(NumbersOf),
            _ => node?.GetValueKind() == JsonValueKind.Number ? [(decimal)node] : [],
        };

    private static void CheckItem(Printed printed, string name, JsonNode item, bool calibration)
    {
        var passed = (string?)item["outcome"] == "PASS";
        var row = printed
            .From("项目及结果")
            .First(line =>
                line.TrimStart().StartsWith(name + " ", StringComparison.Ordinal)
                || line.TrimStart().StartsWith(name + "（", StringComparison.Ordinal)
            );
        Assert.EndsWith(calibration ? (passed ? " 未超出" : " 超出") : (passed ? " 合格" : " 不合格"), row.TrimEnd());
        if (item["value"] is not null)
        {
            var numbers = Printed.Numbers(row[row.IndexOfAny(['≤', '≥'])..]);
            var (limit, value) = (numbers[0], numbers[1]);
            Assert.True(
                Printed.Rounds((decimal)item["limit"]!, limit) && Printed.Rounds((decimal)item["value"]!, value),
                row
            );
            Assert.Equal(passed, row.Contains('≥') ? value >= limit : value <= limit);
        }
    }

    private static void CheckValues(Printed printed, JsonNode? values)
    {
        (string Name, string Label)[] labels =
        [
            ("a0Cm2", "有效面积A0"),
            ("apMaxCm2", "上限有效面积Ap,max"),
            ("lambdaPerMpa", "压力形变系数λ"),
            ("sLambdaPerMpa", "s(λ)"),
            ("a0DriftPercent", "ΔA0"),
            ("apMaxDriftPercent", "ΔAp,max"),
            ("areaCm2", "差动活塞有效面积A′"),
        ];
        foreach (var (name, label) in labels.Where(entry => values?[entry.Name] is not null))
        {
            Assert.True(
                Printed.Rounds((decimal)values![name]!, printed.After(label)),
                $"{name} is printed as {printed.After(label)}."
            );
        }

        if (values?["k"] is { } k)
        {
            Assert.Contains($"比例常数K{Math.Round((decimal)k, 7):F7}", Poppler.Squeeze(string.Concat(printed.Lines)));
        }

        if (values?["uRelative"] is { } standard)
        {
            var (factor, relative) = values["expandedURelative"] is { } given
                ? (Math.Round((decimal)given / (decimal)standard), (decimal)given)
                : (2, 2 * (decimal)standard);
            var expanded = printed.After($"扩展不确定度U(k={factor})");
            Assert.True(
                Printed.RoundsUp(relative * (decimal)values["a0Cm2"]!, expanded),
                $"U is printed as {expanded}."
            );
            Assert.True(Printed.RoundsUp(relative, printed.After($"Urel(k={factor})")));
            Assert.Equal(expanded.Scale, printed.After("有效面积A0").Scale);
        }
    }

    private static void CheckWeights(Printed printed, JsonArray weights)
    {
        var rows = printed
            .Lines.Select(line => line.Split(["真空质量", "约定质量"], StringSplitOptions.None))
            .Where(parts => parts.Length == 2)
            .Select(parts => Printed.Numbers(parts[1]))
            .ToList();
        foreach (var (index, weight) in weights.Index())
        {
            var (target, error, row) = ((decimal)weight!["targetKg"]!, (decimal)weight["errorPercent"]!, rows[index]);
            Assert.True(
                Printed.Rounds(target, row[0])
                    && Printed.Rounds(target * (1 + (error / 100)), row[1])
                    && Printed.Rounds(error, row[2]),
                string.Join(' ', row)
            );
        }
    }

    // A transmitter's row is pressure, ideal output, up, down, mean error, U; a manometer's has no ideal output.
    private static void CheckPoints(Printed printed, JsonNode?[] points)
    {
        var rows = printed.From("点的示值误差").Where(line => line.Contains('±')).Select(Printed.Numbers).ToList();
        foreach (var (index, point) in points.Index())
        {
            var (pressure, row) = ((decimal)point!["pressure"]!, rows[index]);
            var (error, column) = point["meanError"] is { } given
                ? ((decimal)given, 4)
                : ((decimal)point["mean"]! - pressure, 3);
            Assert.Equal(pressure, row[0]);
            Assert.True(
                Printed.Rounds(error, row[column]) && Printed.RoundsUp((decimal)point["expandedU"]!, row[column + 1]),
                string.Join(' ', row)
            );
            Assert.Equal(row[column].Scale, row[column + 1].Scale);
        }
    }
}
