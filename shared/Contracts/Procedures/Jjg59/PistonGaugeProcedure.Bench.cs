using Calibration.Contracts.Benches;

namespace Calibration.Contracts.Procedures.Jjg59;

internal sealed partial class PistonGaugeProcedure
{
    internal override BenchMethod Bench => BenchMethod.CrossFloat;
}
