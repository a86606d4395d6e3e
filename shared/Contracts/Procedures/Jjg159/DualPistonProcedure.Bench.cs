using Calibration.Contracts.Benches;

namespace Calibration.Contracts.Procedures.Jjg159;

internal sealed partial class DualPistonProcedure
{
    internal override BenchMethod Bench => BenchMethod.DualCrossFloat;
}
