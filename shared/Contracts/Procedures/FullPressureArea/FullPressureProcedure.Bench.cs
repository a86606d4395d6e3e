using Calibration.Contracts.Benches;

namespace Calibration.Contracts.Procedures.FullPressureArea;

internal sealed partial class FullPressureProcedure
{
    internal override BenchMethod Bench => BenchMethod.None;
}
