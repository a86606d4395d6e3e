using BenchmarkDotNet.Attributes;
using Calibration.Contracts.Calculating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Benchmarks;

/// <summary>One request to each calculator, from message to message.</summary>
public class CalculatorBenchmarks
{
    private readonly PressureInputs inputs = StrictJson.Parse<PressureInputs>(
        File.ReadAllBytes(Checkout.Case("pressure-oil-250mpa"))
    );
    private readonly GaugeWithWeights gauge = StrictJson.Parse<GaugeWithWeights>(
        File.ReadAllBytes(Checkout.PathOf("docs", "calculators", "weight-set.json"))
    );
    private readonly Gravity gravity = new() { City = "广州" };

    [Benchmark]
    public PressureResult PressureWithBudget() => Calculators.Pressure(new() { Inputs = inputs });

    [Benchmark]
    public LoadResult Load() =>
        Calculators.Load(
            new()
            {
                Gauge = gauge,
                Gravity = gravity,
                Pressure = 37.5,
            }
        );

    [Benchmark]
    public TrimResult Trim() => Calculators.Trim(new() { Gauge = gauge, Gravity = gravity });
}
