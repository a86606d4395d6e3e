using BenchmarkDotNet.Attributes;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Benchmarks;

/// <summary>A record of each procedure, from its JSON to its verdict.</summary>
public class EvaluationBenchmarks
{
    private byte[] json = [];

    [Params("jjg59-60mpa-first", "jjg159-first", "jjg882-annex-d", "red-oil-annex-c", "full-pressure-example")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void ReadFile() => json = File.ReadAllBytes(Checkout.Case(Name));

    [Benchmark]
    public Evaluation ReadAndEvaluate() => Evaluator.Evaluate(StrictJson.Parse<Record>(json));
}
