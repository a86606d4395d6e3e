using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Every service's events, with their proofs.</summary>
    public AuditService.AuditServiceClient Audit => new(Invoker);
}
