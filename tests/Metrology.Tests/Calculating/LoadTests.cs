using Calibration.Contracts.Calculating;
using Calibration.Contracts.V1;
using CsCheck;

namespace Calibration.Metrology.Tests.Calculating;

public sealed class LoadTests
{
    [Fact]
    public void The_pressure_cases_load_is_found_from_its_pressure()
    {
        // The oil case's 51.02314 kg. Its tilt of 1′ takes 10.567 Pa off the pressure, and a load has no tilt.
        var request = new LoadRequest
        {
            Gauge = new()
            {
                Unit = "MPa",
                Piston = new()
                {
                    A0Cm2 = 0.02001237,
                    LambdaPerMpa = 8.1e-7,
                    ExpansionPerC = 9e-6,
                },
                SurfaceTensionNPerM = 0.031,
                Weights =
                {
                    new Weight
                    {
                        Id = "piston",
                        Piston = true,
                        MassKg = 1.02,
                        DensityKgM3 = 7920,
                    },
                    new Weight
                    {
                        Id = "A",
                        MassKg = 50,
                        DensityKgM3 = 7920,
                    },
                    new Weight
                    {
                        Id = "B",
                        MassKg = 5,
                        DensityKgM3 = 7920,
                    },
                },
            },
            Pressure = 249.8071614935 + 10.567e-6,
            Gravity = new() { MeasuredMS2 = 9.801543 },
            AirDensityKgM3 = 1.19,
            TemperatureC = 20.8,
            Head = new() { HeightM = -0.12, DensityKgM3 = 1020 },
        };
        var result = Calculators.Load(request);

        Assert.Equal(["piston", "A"], result.Weights.Select(weight => weight.Id));
        Assert.Equal(3140, result.TrimMg);
        Assert.Equal(request.Pressure, result.Pressure, 0.05e-6);
        Assert.Equal(3140e-6 * 4.89499, result.Pressure - result.PressureWithoutTrim, 1e-6);
    }

    [Fact]
    public void Main_weights_go_on_in_order_even_when_a_later_one_would_fit_better()
    {
        var result = Calculators.Load(Request(6.001, main: [5, 5.001], others: [2]));

        Assert.Equal(["piston", "main 1"], result.Weights.Select(weight => weight.Id));
        Assert.Equal(1000, result.TrimMg);
    }

    [Fact]
    public void The_heaviest_piece_is_left_off_when_two_lighter_ones_fit()
    {
        var result = Calculators.Load(Request(7, others: [5, 3, 3]));

        Assert.Equal([1, 3, 3], result.Weights.Select(weight => weight.MassKg));
        Assert.Equal(0, result.TrimMg);
    }

    [Fact]
    public void Of_loads_that_are_equally_near_the_one_with_fewest_pieces_is_taken() =>
        Assert.Equal(
            [1, 4.9999],
            Calculators.Load(Request(6, others: [4.9999, 2, 2, 1])).Weights.Select(weight => weight.MassKg)
        );

    [Fact]
    public void Without_trim_weights_the_nearest_load_is_taken_though_it_is_over()
    {
        var request = Request(2.9, others: [2, 1]);
        request.TrimStepMg = 0;
        var result = Calculators.Load(request);

        Assert.Equal((3, 0), (result.MassKg, result.TrimMg));
        Assert.Equal(100_000 * 0.1, result.DifferencePa, 1e-6);
    }

    [Fact]
    public void No_allowed_combination_comes_nearer_than_the_one_found() =>
        Gen.Select(Gen.Int[1, 400].Array[0, 4], Gen.Int[1, 400].Array[1, 8], Gen.Double[0, 1])
            .Sample(
                (main, others, fraction) =>
                {
                    var wanted = 1 + fraction * (main.Sum() + others.Sum()) / 100;
                    var result = Calculators.Load(
                        Request(
                            wanted,
                            [.. main.Select(mass => mass / 100.0)],
                            [.. others.Select(mass => mass / 100.0)]
                        )
                    );
                    var best = Enumerable
                        .Range(0, main.Length + 1)
                        .SelectMany(count =>
                            Enumerable
                                .Range(0, 1 << others.Length)
                                .Select(mask =>
                                    main.Take(count).Sum() + others.Where((_, i) => (mask >> i & 1) == 1).Sum()
                                )
                        )
                        .Select(mass => 1 + mass / 100.0)
                        .Where(mass => mass <= wanted + 0.5e-6)
                        .Max();
                    Assert.Equal(best, result.MassKg, 1e-9);
                    Assert.InRange(result.DifferencePa, -0.0501, 0.0501);
                },
                seed: "0000018ab053",
                iter: 300,
                threads: 1
            );

    [Fact]
    public void The_largest_set_of_all_different_pieces_is_searched()
    {
        var masses = Enumerable.Range(1, Calculators.MostWeights - 1).Select(i => 0.01 * Math.Sqrt(i)).ToArray();
        var result = Calculators.Load(Request(9.87654, others: masses));

        Assert.Equal(9.87654, result.MassKg + result.TrimMg / 1e6, 1e-6);
        Assert.InRange(result.TrimMg, 0, 4000);
    }

    [Fact]
    public void A_superseded_weighing_and_a_vacuum_weight_are_not_loaded()
    {
        var request = Request(3, others: [1.5, 1]);
        request.Gauge.Weights.Add([
            new Weight
            {
                Id = "other 1",
                MassKg = 2,
                Superseded = "misread",
            },
            new Weight
            {
                Id = "vacuum",
                MassKg = 2,
                NominalPressure = -1,
            },
        ]);
        var result = Calculators.Load(request);

        Assert.Equal(2.5, result.MassKg);
        Assert.Equal("large_trim", Assert.Single(result.Warnings).Id);
    }

    [Fact]
    public void A_nominal_mass_is_conventional_and_is_pointed_out()
    {
        var request = Request(2);
        request.Gauge.Weights.Add(
            new Weight
            {
                Id = "aluminium",
                NominalMassKg = 0.9997,
                DensityKgM3 = 2700,
            }
        );
        var result = Calculators.Load(request);

        Assert.Equal(0.99999449, result.Weights[1].MassKg, 1e-8);
        Assert.Equal("nominal_masses", Assert.Single(result.Warnings).Id);
    }

    [Fact]
    public void A_piston_that_is_a_little_too_heavy_goes_on_alone()
    {
        var result = Calculators.Load(Request(0.999, others: [1]));

        Assert.Equal((1, 0), (result.MassKg, result.TrimMg));
        Assert.Equal("piston_too_heavy", Assert.Single(result.Warnings).Id);
    }

    [Fact]
    public void Each_fault_is_refused_by_its_field()
    {
        Refused("pressure", request => request.Pressure = 0.09);
        Refused("pressure", request => request.Pressure = 1.3);
        Refused("pressure", request => request.Gauge.UpperLimit = 0.2);
        Refused("pressure", request => request.ClearPressure());
        Refused("gravity", request => request.Gravity = null);
        Refused("gravity.city", request => request.Gravity = new() { City = "Atlantis" });
        Refused("gravity.altitudeM", request => request.Gravity = new() { LatitudeDeg = 30 });
        Refused("head.densityKgM3", request => request.Head = new() { HeightM = 1 });
        Refused("trimStepMg", request => request.TrimStepMg = 1e-300);
        Refused("gauge.unit", request => request.Gauge.Unit = "atm");
        Refused("gauge.piston.expansionPerC", request => request.TemperatureC = 21);
        Refused("gauge.weights", request => request.Gauge.Weights.RemoveAt(0));
        Refused("gauge.weights", request => request.Gauge.Weights.RemoveAt(1));
        Refused("gauge.weights[1].massKg", request => request.Gauge.Weights[1].ClearMassKg());
        Refused("gauge.weights[1]", request => request.Gauge.Weights[1].ConventionalMassKg = 5);
        Refused("gauge.weights[2].sequence", request => request.Gauge.Weights[2].Sequence = 1);
        Refused("gauge.weights[2].id", request => request.Gauge.Weights[2].Id = "piston");

        static void Refused(string field, Action<LoadRequest> spoil)
        {
            var request = Request(3, main: [5, 5], others: [1]);
            spoil(request);
            Assert.Equal([field], Refusals.FieldsOf(() => Calculators.Load(request)));
        }
    }

    /// <summary>In a vacuum, with 1 cm² and 10 m/s², each kilogram makes 0.1 MPa. The piston is the first kilogram.</summary>
    private static LoadRequest Request(double wantedKg, double[]? main = null, double[]? others = null) =>
        new()
        {
            Gauge = new()
            {
                Unit = "MPa",
                Piston = new() { A0Cm2 = 1 },
                Weights =
                {
                    new Weight
                    {
                        Id = "piston",
                        Piston = true,
                        MassKg = 1,
                    },
                    (main ?? []).Select(
                        (mass, i) =>
                            new Weight
                            {
                                Id = $"main {i + 1}",
                                Sequence = i + 1,
                                MassKg = mass,
                            }
                    ),
                    (others ?? []).Select((mass, i) => new Weight { Id = $"other {i + 1}", MassKg = mass }),
                },
            },
            Pressure = wantedKg / 10,
            Gravity = new() { MeasuredMS2 = 10 },
            AirDensityKgM3 = 0,
        };
}
