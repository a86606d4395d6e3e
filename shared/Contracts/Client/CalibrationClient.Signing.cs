using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>A verifier's signature on many records.</summary>
    public SubmissionService.SubmissionServiceClient Submissions => new(Invoker);

    /// <summary>The checking and approval of many records, and their summaries.</summary>
    public SigningService.SigningServiceClient Signing => new(Invoker);
}
