using Calibration.Metrology.Uncertainty;
using MathNet.Numerics.Distributions;

namespace Calibration.Metrology.Tests.Uncertainty;

public sealed class MonteCarloTests
{
    /// <summary>Each distribution, with its cumulative distribution function from MathNet.</summary>
    private static readonly Dictionary<string, (Uncertain Model, Func<double, double> Cumulative)> Distributions = new()
    {
        ["normal"] = (Input.Normal("x", 3, 2), x => Normal.CDF(3, 2, x)),
        ["rectangular"] = (Input.Rectangular("x", 3, 2), x => ContinuousUniform.CDF(1, 5, x)),
        ["triangular"] = (Input.Triangular("x", 3, 2), x => Triangular.CDF(1, 5, 3, x)),
        ["arcsine"] = (Input.Arcsine("x", 3, 2), x => Beta.CDF(0.5, 0.5, (x - 1) / 4)),
        ["t with 1"] = (Input.Normal("x", 3, 2, 1), x => StudentT.CDF(3, 2, 1, x)),
        ["t with 4"] = (Input.Normal("x", 3, 2, 4), x => StudentT.CDF(3, 2, 4, x)),
        ["chi-squared"] = (SumOfSquares(3), x => ChiSquared.CDF(3, x)),
    };

    public static TheoryData<string> Names => [.. Distributions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Draws_have_their_distributions_quantiles(string name) =>
        Assert.All([0.3, 0.8, 0.95, 0.999], probability =>
        {
            const int Trials = 400_000;
            var (model, cumulative) = Distributions[name];
            var interval = model.Simulate(new(Trials, 7) { CoverageProbability = probability }).SymmetricInterval;
            var tail = (1 - probability) / 2;
            var tolerance = 4 * Math.Sqrt(tail * (1 - tail) / Trials);
            Assert.Equal(tail, cumulative(interval.Low), tolerance);
            Assert.Equal(1 - tail, cumulative(interval.High), tolerance);
        });

    [Fact]
    public void Normal_draws_have_unit_variance_and_a_normal_far_tail()
    {
        var result = Input.Normal("x", 0, 1).Simulate(new(20_000_000, 3) { CoverageProbability = 1 - 2e-5 });

        Assert.Equal(0, result.Value, 9e-4);
        Assert.Equal(1, result.StandardUncertainty, 6e-4);
        Assert.Equal(-4.2649, result.SymmetricInterval.Low, 0.06);
        Assert.Equal(4.2649, result.SymmetricInterval.High, 0.06);
    }

    [Fact]
    public void The_mean_scatters_from_seed_to_seed_as_that_of_independent_trials_does()
    {
        var model = Input.Normal("x", 0, 1) + Input.Rectangular("y", 0, 3);
        var means = Enumerable
            .Range(0, 400)
            .Select(seed => model.Simulate(new(40_000, (ulong)seed) { Threads = 1 }).Value);

        Assert.Equal(2 / Math.Sqrt(40_000), Math.Sqrt(means.Average(mean => mean * mean)), 0.0014);
    }

    [Fact]
    public void The_shortest_interval_of_a_skewed_result_starts_at_its_mode()
    {
        var result = SumOfSquares(2).Simulate(new(1_000_000, 1));

        Assert.Equal(0, result.ShortestInterval.Low, 1e-3);
        Assert.Equal(-2 * Math.Log(0.05), result.ShortestInterval.High, 0.03);
        Assert.Equal(-2 * Math.Log(0.025), result.SymmetricInterval.High, 0.05);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(16_385)]
    [InlineData(300_001)]
    public void A_seed_gives_the_same_result_on_any_number_of_threads(int trials)
    {
        var model = Uncertain.Sum(Distributions.Values.Select(distribution => distribution.Model));
        var alone = model.Simulate(new(trials, 5) { Threads = 1 });

        Assert.All([2, 3, 16], threads => Assert.Equal(alone, model.Simulate(new(trials, 5) { Threads = threads })));
        Assert.NotEqual(alone, model.Simulate(new(trials, 6)));
    }

    [Fact]
    public void A_tiny_uncertainty_beside_a_large_value_is_not_lost() =>
        Assert.Equal(1e-3, Input.Normal("x", 1e9, 1e-3).Simulate(new(200_000)).StandardUncertainty, 1e-5);

    [Fact]
    public void An_exact_model_has_no_spread_and_validates()
    {
        var model = Uncertain.Exact(2) * Input.Normal("x", 3, 0);
        var result = model.Simulate(new(100_000));

        Assert.Equal(new(6, 0, 0.95, new(6, 6), new(6, 6), 0), result);
        Assert.True(result.Validate(model.Propagate()).IsValidated);
    }

    [Fact]
    public void Too_few_trials_say_that_they_cannot_tell()
    {
        var model = Input.Normal("x", 0, 9);
        var validation = model.Simulate(new(200)).Validate(model.Propagate());

        Assert.False(validation.IsConclusive);
        Assert.Contains("run more trials", validation.Statement.English);
    }

    [Fact]
    public void A_trial_without_a_value_fails_the_whole_run() =>
        Assert.Throws<NotFiniteNumberException>(() =>
            Uncertain.Sqrt(Input.Normal("x", 4.2, 1)).Simulate(new(2_000_000))
        );

    [Fact]
    public void A_cancelled_run_stops() =>
        Assert.Throws<OperationCanceledException>(() =>
            Input.Normal("x", 0, 1).Simulate(new(), new CancellationToken(canceled: true))
        );

    private static Uncertain SumOfSquares(int count) =>
        Uncertain.Sum(Enumerable.Range(0, count).Select(_ => Input.Normal("z", 0, 1)).Select(z => z * z));
}
