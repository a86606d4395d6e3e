using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.Tests.Uncertainty;

/// <summary>The examples of JCGM 100 annex H, with their figures as GTC and suncal quote them.</summary>
public sealed class GumAnnexHTests
{
    [Fact]
    public void H1_the_end_gauge_has_32_nm_with_16_degrees_of_freedom()
    {
        var result = EndGauge(out var difference).Propagate();

        Assert.Equal(50000838, result.Value, 1e-6);
        Assert.Equal(32, result.StandardUncertainty, 0.5);
        Assert.Equal(16, Math.Floor(result.DegreesOfFreedom));
        Assert.Equal(2.921, result.CoverageFactor(0.99), 5e-4);
        Assert.Equal(9.7, difference.Propagate().StandardUncertainty, 0.05);

        // The GUM's 25.6 comes from its rounded 9.7 nm.
        Assert.Equal(25.6, difference.Propagate().DegreesOfFreedom, 0.2);
    }

    [Fact]
    public void H1_the_budget_is_ordered_by_contribution()
    {
        var budget = EndGauge(out _).Propagate().Budget;

        Assert.Equal(["l_s", "d_theta", "d2", "d0", "d1", "d_alpha"], budget.Take(6).Select(entry => entry.Name));
        Assert.Equal(
            [25, 16.599, 6.7, 5.8, 3.9, 2.887, 0, 0, 0],
            budget.Select(entry => Math.Round(entry.Contribution, 3))
        );
    }

    [Fact]
    public void H1_Monte_Carlo_finds_the_second_order_terms_that_make_it_34_nm() =>
        Assert.Equal(
            34,
            EndGauge(out _, withDegreesOfFreedom: false).Simulate(new(200_000, 1)).StandardUncertainty,
            0.5
        );

    [Fact]
    public void H2_simultaneous_observations_give_resistance_reactance_and_impedance()
    {
        var results = Impedance(
                CorrelatedInputs.FromObservations(
                    ("V", [5.007, 4.994, 5.005, 4.990, 4.999]),
                    ("I", [19.663e-3, 19.639e-3, 19.640e-3, 19.685e-3, 19.678e-3]),
                    ("phi", [1.0456, 1.0438, 1.0468, 1.0428, 1.0433])
                )
            )
            .Select(model => model.Propagate())
            .ToArray();

        Assert.Equal([127.732, 219.847, 254.260], results.Select(result => Math.Round(result.Value, 3)));
        Assert.All(results.Zip([0.071, 0.295, 0.236]), pair =>
            Assert.Equal(pair.Second, pair.First.StandardUncertainty, 0.001)
        );
        Assert.All(results, result => Assert.Equal(4, result.DegreesOfFreedom, 1e-9));
    }

    [Fact]
    public void H2_given_correlations_carry_into_the_results_by_both_methods()
    {
        var models = Impedance(
            new(
                [("V", 4.999, 0.0032), ("I", 0.019661, 9.5e-6), ("phi", 1.04446, 0.00075)],
                new[,]
                {
                    { 1, -0.36, 0.86 },
                    { -0.36, 1, -0.65 },
                    { 0.86, -0.65, 1 },
                }
            )
        );
        var (r, x, z) = (models[0].Propagate(), models[1].Propagate(), models[2].Propagate());

        Assert.Equal(
            [-0.59, -0.49, 0.99],
            new[] { r.CorrelationWith(x), r.CorrelationWith(z), x.CorrelationWith(z) }.Select(value =>
                Math.Round(value, 2)
            )
        );
        Assert.Equal(0.070, r.StandardUncertainty, 5e-4);
        Assert.Equal(0.070, models[0].Simulate(new(200_000, 1)).StandardUncertainty, 5e-4);
    }

    [Fact]
    public void H3_the_thermometer_line_predicts_the_correction_at_30_degrees()
    {
        double[] readings = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511];
        var line = StraightLine.Fit(
            [.. readings.Select(t => t - 20)],
            [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
        );
        var correction = line.At(30 - 20).Propagate();

        Assert.Equal(
            (-0.1712, 0.0029),
            (Math.Round(line.Intercept.Value, 4), Math.Round(line.Intercept.StandardUncertainty, 4))
        );
        Assert.Equal(
            (0.00218, 0.00067),
            (Math.Round(line.Slope.Value, 5), Math.Round(line.Slope.StandardUncertainty, 5))
        );
        Assert.Equal(-0.930, line.Correlation, 5e-4);
        Assert.Equal(0.000110096583109, 9 * Math.Pow(line.ResidualStandardDeviation, 2), 1e-15);
        Assert.Equal(
            (-0.1494, 0.0041),
            (Math.Round(correction.Value, 4), Math.Round(correction.StandardUncertainty, 4))
        );
        Assert.Equal(9, correction.DegreesOfFreedom, 1e-9);
    }

    private static Uncertain EndGauge(out Uncertain difference, bool withDegreesOfFreedom = true)
    {
        var standard = Input.Normal("l_s", 50000623, 25, Freedom(18));
        difference =
            Input.Normal("d0", 215, 5.8, Freedom(24))
            + Input.Normal("d1", 0, 3.9, Freedom(5))
            + Input.Normal("d2", 0, 6.7, Freedom(8));
        var theta = Input.Normal("theta_bar", -0.1, 0.2) + Input.Arcsine("Delta", 0, 0.5);
        var expansion =
            Input.Rectangular("d_alpha", 0, 1e-6, 50) * theta
            + Input.Rectangular("alpha_s", 11.5e-6, 2e-6) * Input.Rectangular("d_theta", 0, 0.05, 2);
        return standard + difference - standard * expansion;

        double Freedom(int degrees) => withDegreesOfFreedom ? degrees : double.PositiveInfinity;
    }

    private static Uncertain[] Impedance(CorrelatedInputs inputs) =>
        [
            inputs[0] / inputs[1] * Uncertain.Cos(inputs[2]),
            inputs[0] / inputs[1] * Uncertain.Sin(inputs[2]),
            inputs[0] / inputs[1],
        ];
}
