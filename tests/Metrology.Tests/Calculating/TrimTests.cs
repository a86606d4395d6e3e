using System.Text.Json.Nodes;
using Calibration.Contracts.Calculating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Metrology.Tests.Calculating;

public sealed class TrimTests
{
    [Fact]
    public void The_targets_are_those_that_a_verification_judges_by()
    {
        var body = RecordFile.Read(Checkout.Case("jjg59-60mpa-first")).PistonGauge;
        var expected = JsonNode.Parse(File.ReadAllText(Checkout.Case("jjg59-60mpa-first.expected")))!;
        var piston = new PistonConstants
        {
            A0Cm2 = (double)expected["values"]!["a0Cm2"]!,
            LambdaPerMpa = (double)expected["values"]!["lambdaPerMpa"]!,
        };
        var result = Calculators.Trim(
            new()
            {
                Gauge = new()
                {
                    Unit = "MPa",
                    Piston = piston,
                    Weights = { body.Weights },
                },
                Gravity = body.UseGravity,
            }
        );

        Assert.Equal(["9", "10", "10", "10", "10"], result.Weights.Select(weight => weight.Formula));
        Assert.All(result.Weights.Zip(expected["weights"]!.AsArray()), pair =>
            Assert.Equal((double)pair.Second!["targetKg"]!, pair.First.TargetKg, 1e-10)
        );
        Assert.Equal(-53.5, result.Weights[1].ChangeMg, 0.05);
        Assert.Equal("gravity_not_measured", Assert.Single(result.Warnings).Id);
    }

    /// <summary>JJG 159 annex C prints the kilograms for each newton: 10 kPa on 1 cm².</summary>
    [Theory]
    [InlineData("北京", 7800, 0.102041)]
    [InlineData("重庆", 2700, 0.102176)]
    public void A_newton_takes_the_mass_that_the_regulation_prints(string city, double density, double expectedKg)
    {
        var weight = Assert.Single(
            Calculators
                .Trim(
                    Request(
                        new()
                        {
                            Id = "1",
                            NominalPressure = 10,
                            DensityKgM3 = density,
                        },
                        city
                    )
                )
                .Weights
        );

        Assert.Equal(expectedKg, weight.TargetKg, 1e-6);
        Assert.Equal(weight.TargetKg * (1 - 1.2 / density), weight.TargetConventionalKg * (1 - 1.2 / 8000), 1e-15);
        Assert.False(weight.HasChangeMg);
    }

    [Fact]
    public void A_vacuum_weight_needs_K_and_is_divided_by_it()
    {
        var request = Request(
            new()
            {
                Id = "1",
                NominalPressure = -10,
                DensityKgM3 = 7800,
            }
        );
        Assert.Equal(["gauge.k"], Refusals.FieldsOf(() => Calculators.Trim(request)));

        request.Gauge.K = 2;
        Assert.Equal(0.102041 / 2, Calculators.Trim(request).Weights[0].TargetKg, 1e-6);
    }

    [Fact]
    public void A_set_that_is_marked_in_mass_has_nothing_to_trim() =>
        Assert.Equal(
            ["gauge.weights"],
            Refusals.FieldsOf(() => Calculators.Trim(Request(new() { Id = "1", NominalMassKg = 1 })))
        );

    [Fact]
    public void An_empty_request_names_all_that_it_lacks() =>
        Assert.Equal(
            ["gauge.unit", "gauge.piston.a0Cm2", "gravity", "gauge.weights"],
            Refusals.FieldsOf(() => Calculators.Trim(new()))
        );

    private static TrimRequest Request(Weight weight, string city = "北京") =>
        new()
        {
            Gauge = new()
            {
                Unit = "kPa",
                Piston = new() { A0Cm2 = 1 },
                Weights = { weight },
            },
            Gravity = new() { City = city },
        };
}
