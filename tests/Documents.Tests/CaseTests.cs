using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Contracts.Evaluating;
using Calibration.Records;

namespace Calibration.Documents.Tests;

/// <summary>Reads the documents of every usable case back, against the values that another program expects of it.</summary>
public sealed class CaseTests
{
    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void A_document_prints_the_expected_results(string name)
    {
        var (expected, printed) = (Samples.Expected(name), new Printed(Samples.Files(name).Pdf));
        var procedure = Procedures.Of(RecordFile.Read(Checkout.Case(name)));
        foreach (var (id, item) in expected["items"]?.AsObject() ?? [])
        {
            CheckItem(printed, procedure.ItemName(id).Chinese, item!, (string?)expected["verdict"] == "CALIBRATED");
        }

        CheckValues(printed, expected["values"]);
        CheckWeights(printed, expected["weights"]?.AsArray() ?? []);
        CheckPoints(name, expected["points"]?.AsArray() ?? []);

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
            // A grid gives a reading's cycle and pressure once, in its headings.
            JsonObject fields => fields
                .Where(field => !fields.ContainsKey("cycle") || field.Key is not ("cycle" or "pressure"))
                .SelectMany(field => NumbersOf(field.Value)),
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

    // The DCC tells which figure is which, and the PDF must have the same three in one line.
    private static void CheckPoints(string name, JsonArray points)
    {
        if (points.Count == 0 || points[0]!["expandedU"] is null)
        {
            return;
        }

        var lists = DccFile.Of(name).All("list", "calib_points").ToList();
        var pressures = lists.SelectMany(list => DccFile.Column(list, "basic_referenceValue")).ToList();
        var errors = lists.SelectMany(list => DccFile.Column(list, "basic_measurementError")).ToList();
        var expanded = lists
            .SelectMany(list => DccFile.Column(list, "basic_measurementError", "uncertaintyXMLList"))
            .ToList();
        var rows = new Printed(Samples.Files(name).Pdf).From("点的示值误差").Select(Printed.Numbers).ToList();
        foreach (var (index, point) in points.Index())
        {
            var pressure = (decimal)point!["pressure"]!;
            var error = (decimal?)point["meanError"] ?? (decimal)point["mean"]! - pressure;
            Assert.Equal(pressure, pressures[index]);
            Assert.True(Printed.Rounds(error, errors[index]), $"{error} is printed as {errors[index]}.");
            Assert.True(
                Printed.RoundsUp((decimal)point["expandedU"]!, expanded[index]),
                $"U is printed as {expanded[index]}."
            );
            Assert.Equal(errors[index].Scale, expanded[index].Scale);
            Assert.Contains(rows, row =>
                row.FirstOrDefault(-1) == pressure && row.Contains(errors[index]) && row.Contains(expanded[index])
            );
        }
    }
}
