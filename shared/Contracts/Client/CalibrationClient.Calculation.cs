using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Evaluation, plans and the calculators.</summary>
    public CalculationService.CalculationServiceClient Calculation => new(Invoker);
}
