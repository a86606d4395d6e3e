namespace Calibration.Metrology.Uncertainty;

/// <summary>How to run a Monte Carlo propagation.</summary>
/// <param name="Trials">M. JCGM 101 (7.2) expects a million to give a 95 % interval to one or two digits.</param>
/// <param name="Seed">The same model, trials and seed give the same result, whatever the threads and the processor's vector width.</param>
public sealed record MonteCarloOptions(int Trials = 1_000_000, ulong Seed = 0)
{
    /// <summary>The probability that the intervals cover, strictly between 0 and 1.</summary>
    public double CoverageProbability { get; init; } = 0.95;

    /// <summary>The most threads to use, the caller's included.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
