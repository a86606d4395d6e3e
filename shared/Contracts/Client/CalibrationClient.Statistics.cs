using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Counts of the work done.</summary>
    public StatisticsService.StatisticsServiceClient Statistics => new(Invoker);
}
