using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Verifications that are opened together.</summary>
    public BatchService.BatchServiceClient Batches => new(Invoker);
}
