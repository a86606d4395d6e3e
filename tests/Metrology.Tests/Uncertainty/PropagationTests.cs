using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.Tests.Uncertainty;

public sealed class PropagationTests
{
    /// <summary>Each function, with its derivative from a table of calculus.</summary>
    private static readonly Dictionary<
        string,
        (Func<Uncertain, Uncertain> Model, Func<double, double> Derivative)
    > Functions = new()
    {
        ["reciprocal"] = (x => 1 / x, x => -1 / (x * x)),
        ["cubic"] = (x => x * x * x - x, x => 3 * x * x - 1),
        ["sqrt"] = (Uncertain.Sqrt, x => 0.5 / Math.Sqrt(x)),
        ["abs"] = (x => Uncertain.Abs(-x), _ => 1),
        ["sin"] = (Uncertain.Sin, Math.Cos),
        ["cos"] = (Uncertain.Cos, x => -Math.Sin(x)),
        ["atan"] = (Uncertain.Atan, x => 1 / (1 + x * x)),
        ["exp"] = (Uncertain.Exp, Math.Exp),
        ["log"] = (Uncertain.Log, x => 1 / x),
        ["square of a negative"] = (x => Uncertain.Pow(-x, 2), x => 2 * x),
        ["self-power"] = (x => Uncertain.Pow(x, x), x => Math.Pow(x, x) * (1 + Math.Log(x))),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_sensitivity_is_the_exact_derivative(string name)
    {
        var x = Input.Normal("x", 0.7, 100);

        Assert.Equal(Functions[name].Derivative(0.7), Functions[name].Model(x).Propagate().SensitivityTo(x), 1e-15);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Monte_Carlo_computes_each_function_as_the_framework_does(string name) =>
        Assert.All([0.01, 0.7, 0.79, 2.2, 3.9, 5.1, 100], at =>
        {
            var model = Functions[name].Model(Input.Rectangular("x", at, 1e-300));
            Assert.Equal(model.Value, model.Simulate(new(100)).Value, 1e-15 * Math.Abs(model.Value));
        });

    [Fact]
    public void An_input_that_is_used_twice_is_one_quantity()
    {
        var (x, twin) = (Input.Normal("x", 5, 3), Input.Normal("x", 5, 3));

        Assert.Equal(0, (x - x).Propagate().StandardUncertainty);
        Assert.Equal(6, (x + x).Propagate().StandardUncertainty);
        Assert.Equal(Math.Sqrt(18), (x + twin).Propagate().StandardUncertainty);
    }

    [Fact]
    public void Fully_correlated_inputs_add_linearly()
    {
        var inputs = new CorrelatedInputs(
            [("a", 0, 3), ("b", 0, 4)],
            new double[,]
            {
                { 1, 1 },
                { 1, 1 },
            }
        );

        Assert.Equal(7, (inputs[0] + inputs[1]).Propagate().StandardUncertainty);
        Assert.Equal(1, (inputs[0] - inputs[1]).Simulate(new(100_000)).StandardUncertainty, 0.01);
    }

    [Fact]
    public void Correlations_that_no_quantities_can_have_are_refused() =>
        Assert.Throws<ArgumentException>(() =>
            new CorrelatedInputs(
                [("a", 0, 1), ("b", 0, 1), ("c", 0, 1)],
                new[,]
                {
                    { 1, 0.9, -0.9 },
                    { 0.9, 1, 0.9 },
                    { -0.9, 0.9, 1 },
                }
            )
        );

    [Theory]
    [InlineData(0.95, 1, 12.706)]
    [InlineData(0.99, 1, 63.657)]
    [InlineData(0.95, 4, 2.776)]
    [InlineData(0.99, 10, 3.169)]
    [InlineData(0.95, 100, 1.984)]
    [InlineData(0.95, 99_999, 1.960)]
    [InlineData(0.95, 1e12, 1.960)]
    [InlineData(0.99, double.PositiveInfinity, 2.576)]
    public void A_coverage_factor_is_that_of_Students_table(
        double probability,
        double degreesOfFreedom,
        double expected
    ) => Assert.Equal(expected, Coverage.Factor(probability, degreesOfFreedom), 5e-4);

    [Fact]
    public void A_long_sum_does_not_overflow_the_stack() =>
        Assert.Equal(
            200,
            Uncertain
                .Sum(Enumerable.Range(0, 40_000).Select(_ => Input.Normal("x", 0, 1)))
                .Propagate()
                .StandardUncertainty
        );

    [Fact]
    public void A_model_without_a_finite_derivative_is_refused() =>
        Assert.Throws<NotFiniteNumberException>(() => Uncertain.Sqrt(Input.Normal("x", 0, 1)).Propagate());

    [Theory]
    [InlineData(double.NaN, 1, 1)]
    [InlineData(0, -1, 1)]
    [InlineData(0, double.PositiveInfinity, 1)]
    [InlineData(0, 1, 0.5)]
    public void An_impossible_input_is_refused_by_name(double value, double uncertainty, double degreesOfFreedom) =>
        Assert.Contains(
            "'mass'",
            Assert
                .Throws<ArgumentOutOfRangeException>(() => Input.Normal("mass", value, uncertainty, degreesOfFreedom))
                .Message
        );
}
