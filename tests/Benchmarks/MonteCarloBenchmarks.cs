using BenchmarkDotNet.Attributes;
using Calibration.Contracts.Calculating;
using Calibration.Contracts.V1;
using Calibration.Records;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Calibration.Benchmarks;

/// <summary>A million trials of the 250 MPa oil gauge: the engine, against the loop that one would write with MathNet.</summary>
public class MonteCarloBenchmarks
{
    private const int Trials = 1_000_000;

    private readonly PressureRequest request = new()
    {
        Inputs = StrictJson.Parse<PressureInputs>(File.ReadAllBytes(Checkout.Case("pressure-oil-250mpa"))),
        MonteCarlo = new() { Trials = Trials, Seed = 1 },
    };

    [Benchmark(Baseline = true)]
    public (double Mean, double StandardDeviation, double Low, double High) ScalarLoop()
    {
        var (random, inputs, pressures) = (new Random(), request.Inputs, new double[Trials]);
        for (var trial = 0; trial < Trials; trial++)
        {
            var g = Draw(inputs.GravityMS2);
            var force =
                Draw(inputs.MassKg) * g * (1 - Draw(inputs.AirDensityKgM3) / Draw(inputs.MassDensityKgM3))
                + Draw(inputs.SurfaceTensionNPerM) * Draw(inputs.CircumferenceM)
                + Draw(inputs.FrictionN);
            var area = Draw(inputs.A0Cm2) * 1e-4 * (1 + Draw(inputs.ExpansionPerC) * (Draw(inputs.TemperatureC) - 20));
            var q = force * Math.Cos(Draw(inputs.TiltArcmin) * (Math.PI / 10800)) / area;
            pressures[trial] =
                q / (0.5 + Math.Sqrt(0.25 + Draw(inputs.LambdaPerMpa) * 1e-6 * q))
                + Draw(inputs.FluidDensityKgM3) * g * Draw(inputs.HeightM);
        }

        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(pressures);
        return (
            mean,
            deviation,
            ArrayStatistics.QuantileInplace(pressures, 0.025),
            ArrayStatistics.QuantileInplace(pressures, 0.975)
        );

        double Draw(UncertainValue input) =>
            input.HasU ? Normal.Sample(random, input.Value, input.U)
            : input.HasHalfWidth ? input.Value + input.HalfWidth * (2 * random.NextDouble() - 1)
            : input.Value;
    }

    [Benchmark]
    public PressureResult EngineOnOneThread() => Calculators.Pressure(request, threads: 1);

    [Benchmark]
    public PressureResult EngineOnEveryProcessor() => Calculators.Pressure(request);
}
