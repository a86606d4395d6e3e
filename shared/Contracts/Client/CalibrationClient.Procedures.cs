using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>The procedures that the lab may use, and the drafting and approval of its own.</summary>
    public ProcedureService.ProcedureServiceClient LabProcedures => new(Invoker);
}
