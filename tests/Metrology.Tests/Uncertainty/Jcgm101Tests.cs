using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.Tests.Uncertainty;

/// <summary>The examples of JCGM 101 clause 9, with their figures as suncal quotes them.</summary>
public sealed class Jcgm101Tests
{
    private static readonly MonteCarloOptions Options = new(4_000_000, Seed: 1);

    [Fact]
    public void Example_9_2_2_four_normal_inputs_validate_the_GUM()
    {
        var model = Uncertain.Sum(Enumerable.Range(1, 4).Select(i => Input.Normal($"X{i}", 0, 1)));
        var result = model.Simulate(Options);

        Assert.Equal(0, result.Value, 0.005);
        Assert.Equal(2, result.StandardUncertainty, 0.005);
        AssertInterval(-3.92, 3.92, result.SymmetricInterval, 0.01);
        Assert.True(result.Validate(model.Propagate()) is { IsValidated: true, IsConclusive: true, Tolerance: 0.05 });
    }

    [Fact]
    public void Example_9_2_3_four_rectangular_inputs_give_the_analytic_interval()
    {
        var model = Rectangulars(1, 1, 1, 1);
        var end = 2 * Math.Sqrt(3) * (2 - Math.Pow(0.6, 0.25));

        AssertInterval(-end, end, model.Simulate(Options).SymmetricInterval, 0.01);
        AssertInterval(-3.92, 3.92, model.Propagate().Interval(), 0.005);
    }

    [Fact]
    public void Example_9_2_4_one_dominant_rectangular_input_does_not_validate_the_GUM()
    {
        var model = Rectangulars(1, 1, 1, 10);
        var (firstOrder, result) = (model.Propagate(), model.Simulate(Options));

        Assert.Equal(10.149, firstOrder.StandardUncertainty, 5e-4);
        AssertInterval(-19.9, 19.9, firstOrder.Interval(), 0.05);
        AssertInterval(-17.0, 17.0, result.SymmetricInterval, 0.05);
        Assert.True(result.Validate(firstOrder) is { IsValidated: false, IsConclusive: true, Tolerance: 0.5 });
    }

    [Fact]
    public void Example_9_3_first_order_misses_the_buoyancy_of_a_mass_calibration()
    {
        var buoyancy =
            (Input.Rectangular("rho_a", 1.2, 0.1) - 1.2)
            * (1 / Input.Rectangular("rho_W", 8000, 1000) - 1 / Input.Rectangular("rho_R", 8000, 50));
        var model =
            (Input.Normal("m_Rc", 100_000, 0.05) + Input.Normal("dm_Rc", 1.234, 0.02)) * (1 + buoyancy) - 100_000;
        var (firstOrder, result) = (model.Propagate(), model.Simulate(Options));

        Assert.Equal(0.0539, firstOrder.StandardUncertainty, 5e-5);
        AssertInterval(1.1285, 1.3395, firstOrder.Interval(), 5e-5);
        Assert.Equal(1.234, result.Value, 2e-4);
        Assert.Equal(0.0755, result.StandardUncertainty, 1e-4);
        AssertInterval(1.08443, 1.38359, result.SymmetricInterval, 5e-4);

        // The printed interval is itself one run, of 720,000 trials, to a tolerance of 0.005.
        AssertInterval(1.0834, 1.3825, result.ShortestInterval, 0.005);
        Assert.False(result.Validate(firstOrder, significantDigits: 1).IsValidated);
    }

    private static Uncertain Rectangulars(params double[] standardDeviations) =>
        Uncertain.Sum(standardDeviations.Select(deviation => Input.Rectangular("X", 0, deviation * Math.Sqrt(3))));

    private static void AssertInterval(double low, double high, CoverageInterval actual, double tolerance)
    {
        Assert.Equal(low, actual.Low, tolerance);
        Assert.Equal(high, actual.High, tolerance);
    }
}
