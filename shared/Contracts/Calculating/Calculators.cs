using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Calculating;

/// <summary>The calculators for the bench. The command line and the API both answer through these, so they cannot differ.</summary>
public static class Calculators
{
    /// <summary>The fewest Monte Carlo trials: with fewer, a 95 % interval's ends are the extreme trials themselves.</summary>
    public const int FewestTrials = 100;

    /// <summary>The most Monte Carlo trials. They bound the time and the memory of one request.</summary>
    public const int MostTrials = 100_000_000;

    /// <summary>The most pieces in a weight set.</summary>
    public const int MostWeights = 200;

    /// <summary>The pressure that a load makes, with its budget and, if asked for, a Monte Carlo propagation.</summary>
    /// <param name="request">The load and its conditions.</param>
    /// <param name="threads">The most threads for Monte Carlo; by default, one for each processor. The result does not depend on it.</param>
    /// <param name="cancellation">Stops Monte Carlo.</param>
    /// <exception cref="RecordException">With every missing or impossible field of the request.</exception>
    public static PressureResult Pressure(
        PressureRequest request,
        int? threads = null,
        CancellationToken cancellation = default
    ) => PressureCalculator.Calculate(request, threads ?? Environment.ProcessorCount, cancellation);

    /// <summary>Which weights of a set make a wanted pressure, the trim mass, and the pressure really made.</summary>
    /// <exception cref="RecordException">With every missing or impossible field of the request; or the set cannot make the pressure.</exception>
    public static LoadResult Load(LoadRequest request) => LoadCalculator.Calculate(request);

    /// <summary>The masses that make a set's marked pressures under another place's gravity.</summary>
    /// <exception cref="RecordException">With every missing or impossible field of the request.</exception>
    public static TrimResult Trim(TrimRequest request) => TrimCalculator.Calculate(request);
}
