using System.Text.Json.Nodes;
using Calibration.Contracts.Definitions;
using Calibration.Services.Tests.Fixtures;

namespace Calibration.Services.Tests.Offline;

/// <summary><c>calib evaluate</c>, run as a user runs it.</summary>
public class EvaluateTests
{
    [Theory]
    [InlineData("jjg59-60mpa-first", 0, "PASS")]
    [InlineData("red-oil-out-of-limit", 0, "CALIBRATED")]
    [InlineData("jjg882-leaks", 1, "FAIL")]
    [InlineData("jjg159-void-run", 1, "INVALID")]
    public async Task The_exit_status_follows_the_verdict(string name, int status, string verdict)
    {
        var run = await Calib.RunAsync("evaluate", Checkout.Case(name), "--json");
        Assert.Equal((status, verdict, ""), (run.ExitCode, (string?)JsonNode.Parse(run.Output)!["verdict"], run.Error));
    }

    [Fact]
    public async Task A_record_that_is_not_usable_prints_only_its_fault_and_can_be_previewed()
    {
        var run = await Calib.RunAsync("evaluate", Checkout.Case("jjg882-missing-output"), "--json");
        var preview = await Calib.RunAsync("evaluate", Checkout.Case("jjg882-missing-output"), "--preview");

        Assert.Equal((2, "", 1), (run.ExitCode, run.Output, preview.ExitCode));
        Assert.Matches(@"transmitter\.spans\[0\]\.readings\[\d+\]\.output: is required", run.Error);
        Assert.Matches(@"Still to be recorded\n  transmitter\.spans", preview.Output);
    }

    [Fact]
    public async Task Several_files_give_a_line_each_in_their_order_and_the_worst_status()
    {
        string[] files =
        [
            Checkout.Case("jjg59-scattered"),
            Checkout.Case("jjg59-zero-mass"),
            Checkout.Case("full-pressure-example"),
        ];
        var run = await Calib.RunAsync(["evaluate", "--json", .. files]);
        var lines = run
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!)
            .ToList();

        Assert.Equal(2, run.ExitCode);
        Assert.Equal(files, lines.Select(line => (string?)line["file"]));
        Assert.Equal(["FAIL", null, "CALIBRATED"], lines.Select(line => (string?)line["verdict"]));
        Assert.Equal("pistonGauge.crossFloat.points[3].standard.massKg", (string?)lines[1]["faults"]![0]!["field"]);
    }

    [Theory]
    [InlineData("en", @"Masses of the weights +5\.3 +0\.0109 +≤0\.008 +% +FAIL", @"-1109\.\d +BEYOND THE LIMIT")]
    [InlineData("zh", @"专用砝码质量 +5\.3 +0\.0109 +≤0\.008 +% +不合格", @"-1109\.\d +超差")]
    public async Task Every_case_has_a_report_that_shows_what_failed_and_how_to_mend_it(
        string language,
        string item,
        string advice
    )
    {
        var files = Directory
            .GetFiles(Checkout.PathOf("tests", "cases"), "*.expected.json")
            .Where(path => File.ReadAllText(path).Contains("\"verdict\"", StringComparison.Ordinal))
            .Select(path => path.Replace(".expected.json", ".json", StringComparison.Ordinal));
        var run = await Calib.RunAsync(["evaluate", "--lang", language, .. files]);

        Assert.Equal((1, ""), (run.ExitCode, run.Error));
        Assert.Matches(item, run.Output);
        Assert.Matches(advice, run.Output);

        // Annex D's second point, as its certificate prints it.
        Assert.Matches(@" 0\.2 +5\.609 .* -0\.00186 .* 0\.00085\b", run.Output);
    }

    [Fact]
    public async Task A_labs_own_definition_judges_a_record_and_its_mistakes_are_named()
    {
        using var folder = new TestFolder();
        var (definition, record) = (folder.PathOf("own.yaml"), Checkout.Case("jjg52-1.6mpa"));
        var text = DefinitionTemplates.Text("JJG 52-2013")!;
        await File.WriteAllTextAsync(definition, text.Replace("limit: hysteresisLimit / 2", "limit: mpe / 1000"));
        var strict = await Calib.RunAsync("evaluate", record, "--definition", definition);
        await File.WriteAllTextAsync(definition, text.Replace("value: tap", "value: tapp"));
        var mistaken = await Calib.RunAsync("evaluate", record, "--definition", definition);

        Assert.Equal((1, 2), (strict.ExitCode, mistaken.ExitCode));
        Assert.Matches("Shift on tapping.*FAIL", strict.Output);
        Assert.Matches(@"own\.yaml.*tapp", mistaken.Error);
    }

    [Fact]
    public async Task A_value_just_past_its_limit_is_not_printed_as_the_limit()
    {
        using var folder = new TestFolder();
        var record = JsonNode.Parse(await File.ReadAllTextAsync(Checkout.Case("jjg59-60mpa-first")))!;
        record["pistonGauge"]!["fallRatesMmPerMin"]![0] = 0.800001;
        await File.WriteAllTextAsync(folder.PathOf("record.json"), record.ToJsonString());

        Assert.Matches(
            @"Fall rate +5\.6 +0\.800001 +≤0\.8 ",
            (await Calib.RunAsync("evaluate", folder.PathOf("record.json"))).Output
        );
    }
}
