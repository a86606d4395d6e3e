using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Services.Tests.Offline;

public sealed class CalculatorCommandTests
{
    private static readonly string Oil = Checkout.Case("pressure-oil-250mpa");
    private static readonly string WeightSet = Checkout.PathOf("docs", "calculators", "weight-set.json");

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_PROCESSOR_COUNT", "5")]
    public async Task A_seed_gives_the_same_digits_on_another_kind_of_processor(string setting, string value)
    {
        var here = Contracts.Calculating.Calculators.Pressure(
            new()
            {
                Inputs = StrictJson.Parse<PressureInputs>(await File.ReadAllBytesAsync(Oil)),
                MonteCarlo = new() { Trials = 70_000, Seed = 9 },
            },
            threads: 1
        );
        var there = await Calib.RunAsync(
            new Dictionary<string, string> { [setting] = value },
            "pressure",
            Oil,
            "--json",
            "--monte-carlo",
            "7e4",
            "--seed",
            "9"
        );

        Assert.Equal(here, StrictJson.Parse<PressureResult>(there.Succeeded()));
    }

    [Fact]
    public async Task A_pressure_is_printed_to_the_place_of_its_expanded_uncertainty() =>
        Assert.StartsWith(
            "p = 249807200 Pa, U = 9900 Pa (k = 2)\n",
            (await Calib.RunAsync("pressure", Oil)).Succeeded()
        );

    [Fact]
    public async Task A_set_makes_its_marked_pressure_at_the_place_it_was_made_for()
    {
        var load = StrictJson.Parse<LoadResult>(
            (await Calib.RunAsync("load", WeightSet, "26", "--city", "北京", "--trim-step", "0", "--json")).Succeeded()
        );

        Assert.Equal(["piston", "M1", "M2", "5"], load.Weights.Select(weight => weight.Id));
        Assert.Equal(26, load.Pressure, 26 * 5e-5);
    }

    [Fact]
    public async Task Trimming_for_weaker_gravity_adds_mass_in_proportion() =>
        // 1.022545 kg × (9.8015/9.7883 − 1) is 1379 mg.
        Assert.Matches(
            @"piston +1 +\(9\) .* \+137[89]\.\d\n",
            (await Calib.RunAsync("trim", WeightSet, "--city", "广州", "--lang", "zh")).Succeeded()
        );

    [Fact]
    public async Task A_plan_from_a_heading_judges_each_standard()
    {
        using var folder = new TestFolder();
        var record = RecordFile.Read(Checkout.Case("jjg59-60mpa-first"));
        var weak = record.Standard.Clone();
        (weak.Serial, weak.AccuracyClass) = ("WEAK", 0.05);
        await File.WriteAllBytesAsync(folder.PathOf("good.json"), StrictJson.ToUtf8(record.Standard));
        await File.WriteAllBytesAsync(folder.PathOf("weak.json"), StrictJson.ToUtf8(weak));
        await File.WriteAllBytesAsync(
            folder.PathOf("heading.json"),
            StrictJson.ToUtf8(
                new Contracts.V1.Record
                {
                    Procedure = record.Procedure,
                    Kind = record.Kind,
                    Instrument = record.Instrument,
                }
            )
        );

        var plan = (
            await Calib.RunAsync(
                "plan",
                folder.PathOf("heading.json"),
                "--standard",
                folder.PathOf("good.json"),
                "--standard",
                folder.PathOf("weak.json")
            )
        ).Succeeded();

        Assert.Matches(@"Rotation time +5\.5 +required +≥150\ss", plan);
        Assert.Contains("Start point of an initial balance: 10 MPa", plan);
        Assert.Matches($"\nFit: .*{record.Standard.Serial}\n\nNot fit: .*WEAK\n", plan);
    }

    [Theory]
    [InlineData("pressure OIL --monte-carlo 1e12", "--monte-carlo: must be from 100 to 100,000,000 trials")]
    [InlineData("pressure SET", "weight-set.json: unit: unknown field")]
    [InlineData("load SET 20 --gravity 9,8", "--gravity: must be a number")]
    [InlineData("load SET 20 --gravity 9.8 --height -0.1", "--fluid-density: is required")]
    public async Task A_fault_is_named_where_the_user_wrote_it(string line, string message)
    {
        var run = await Calib.RunAsync([
            .. line.Split(' ')
                .Select(word =>
                    word switch
                    {
                        "OIL" => Oil,
                        "SET" => WeightSet,
                        _ => word,
                    }
                ),
        ]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }
}
