using System.Text.Json.Nodes;
using Calibration.Contracts.Calculating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Metrology.Tests.Calculating;

public sealed class PressureTests
{
    private const string Oil = "pressure-oil-250mpa";

    [Theory]
    [InlineData(Oil)]
    [InlineData("pressure-gas-absolute")]
    public void A_case_gives_its_expected_values_and_budget(string name)
    {
        var expected = JsonNode.Parse(File.ReadAllText(Checkout.Case(name + ".expected")))!;
        var result = Calculators.Pressure(Request(name));

        Assert.All(expected["values"]!.AsObject(), value => AssertNear(value.Value, result.Values[value.Key]));
        Assert.Equal(
            expected["budget"]!
                .AsObject()
                .OrderByDescending(row => (double)row.Value!["contribution"]!)
                .Select(row => row.Key),
            result.Budget.Select(row => row.Id)
        );
        Assert.All(result.Budget, row =>
        {
            AssertNear(expected["budget"]![row.Id]!["sensitivity"], row.Sensitivity);
            AssertNear(expected["budget"]![row.Id]!["contribution"], row.Contribution);
        });
        Assert.Empty(result.Warnings);

        static void AssertNear(JsonNode? expected, double actual) =>
            Assert.Equal((double)expected!, actual, 1e-9 * Math.Abs(actual));
    }

    /// <summary>The expected figures are NumPy's, from 10⁷ trials of the same model.</summary>
    [Fact]
    public void Monte_Carlo_agrees_with_NumPy_and_validates_the_budget()
    {
        var result = Calculators.Pressure(Request(Oil, trials: 4_000_000));

        Assert.Equal(249807144.6, result.Values["mcMeanPa"], 12.0);
        Assert.Equal(4946.6, result.Values["mcUPa"], 9.0);
        Assert.Equal(249797449.6, result.Values["mcLowPa"], 32.0);
        Assert.Equal(249816837.3, result.Values["mcHighPa"], 32.0);
        Assert.True(result.Validation is { Validated: true, TolerancePa: 50 });
    }

    /// <summary>For a tilt within ±a of zero, 1 − cos θ has the mean a²/6 and the standard deviation a²/√45.</summary>
    [Fact]
    public void Monte_Carlo_sees_a_tilt_of_zero_and_first_order_does_not()
    {
        var request = Request("pressure-gas-absolute", trials: 400_000);
        foreach (var field in PressureInputs.Descriptor.Fields.InDeclarationOrder())
        {
            var input = field.Accessor.GetValue(request.Inputs) as UncertainValue;
            input?.ClearU();
            input?.ClearHalfWidth();
        }

        request.Inputs.TiltArcmin = new() { Value = 0, HalfWidth = 10 };
        var result = Calculators.Pressure(request);
        var scale = 9989.07 * Math.Pow(double.DegreesToRadians(10.0 / 60), 2);

        Assert.Equal(0, result.Values["uPa"]);
        Assert.Equal(scale / 6, result.Values["pressurePa"] - result.Values["mcMeanPa"], scale / 1000);
        Assert.Equal(scale / Math.Sqrt(45), result.Values["mcUPa"], scale / 1000);
        Assert.False(result.Validation.Validated);
    }

    [Theory]
    [InlineData("""{"value": 0, "u": 100}""")]
    [InlineData("""{"value": 100}""")]
    public void A_repeatability_joins_the_absolute_group_and_leaves_the_pressure(string repeatability)
    {
        var request = Request(Oil);
        request.Inputs.RepeatabilityPa = StrictJson.Parse<UncertainValue>(repeatability);
        var values = Calculators.Pressure(request).Values;

        Assert.Equal(249807161.4935, values["pressurePa"], 1e-3);
        Assert.Equal(double.Hypot(144.5630777703, 100), values["uAbsolutePa"], 1e-6);
        Assert.Equal(1.978980913336e-05, values["uRelative"], 1e-15);
    }

    [Theory]
    [InlineData("massKg", "null", "massKg")]
    [InlineData("massKg", """{"u": 1}""", "massKg.value")]
    [InlineData("massKg", """{"value": 0}""", "massKg.value")]
    [InlineData("massKg", """{"value": 1, "u": -1}""", "massKg.u")]
    [InlineData("massKg", """{"value": 1, "u": 0.1, "halfWidth": 0.1}""", "massKg")]
    [InlineData("a0Cm2", """{"value": 0.02, "halfWidth": 0.02}""", "a0Cm2.halfWidth")]
    [InlineData("gravityMS2", """{"value": 980}""", "gravityMS2.value")]
    [InlineData("massDensityKgM3", """{"value": 7.92}""", "massDensityKgM3.value")]
    [InlineData("temperatureC", """{"value": 293.15}""", "temperatureC.value")]
    [InlineData("lambdaPerMpa", """{"value": -0.005}""", "lambdaPerMpa.value")]
    [InlineData("frictionN", """{"value": -600}""", "frictionN.value")]
    [InlineData("repeatabilityPa", """{"value": 3, "u": 3}""", "repeatabilityPa.value")]
    public void An_impossible_input_is_refused_by_its_field(string name, string json, string field)
    {
        var file = JsonNode.Parse(File.ReadAllText(Checkout.Case(Oil)))!;
        file[name] = JsonNode.Parse(json);

        Assert.Equal(
            ["inputs." + field],
            Refusals.FieldsOf(() =>
                Calculators.Pressure(new() { Inputs = StrictJson.Parse<PressureInputs>(file.ToJsonString()) })
            )
        );
    }

    [Fact]
    public void Every_fault_is_reported_at_once()
    {
        var request = new PressureRequest
        {
            Inputs = new()
            {
                HeightM = new() { Value = double.NaN, U = 1 },
            },
            MonteCarlo = new(),
        };

        Assert.Equal(8 + 2, Refusals.FieldsOf(() => Calculators.Pressure(request)).Length);
    }

    [Theory]
    [InlineData(Calculators.FewestTrials - 1)]
    [InlineData(Calculators.MostTrials + 1)]
    public void Trials_past_a_limit_are_refused(int trials) =>
        Assert.Equal(["monteCarlo.trials"], Refusals.FieldsOf(() => Calculators.Pressure(Request(Oil, trials))));

    [Fact]
    public void Trials_that_leave_the_model_are_refused()
    {
        var request = Request(Oil, Calculators.FewestTrials);
        request.Inputs.LambdaPerMpa.U = 0.01;

        Assert.Equal(["inputs"], Refusals.FieldsOf(() => Calculators.Pressure(request)));
    }

    [Fact]
    public void A_height_without_a_density_is_pointed_out()
    {
        var request = Request(Oil);
        request.Inputs.FluidDensityKgM3 = null;

        Assert.Equal("term_dropped", Assert.Single(Calculators.Pressure(request).Warnings).Id);
    }

    private static PressureRequest Request(string name, int? trials = null) =>
        new()
        {
            Inputs = StrictJson.Parse<PressureInputs>(File.ReadAllBytes(Checkout.Case(name))),
            MonteCarlo = trials is null ? null : new() { Trials = trials.Value, Seed = 1 },
        };
}
