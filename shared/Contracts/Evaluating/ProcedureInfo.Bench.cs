using Calibration.Contracts.Benches;

namespace Calibration.Contracts.Evaluating;

public abstract partial class ProcedureInfo
{
    /// <summary>How <c>calib bench</c> takes the readings: a series, a cross-float, or not at all.</summary>
    internal abstract BenchMethod Bench { get; }
}
