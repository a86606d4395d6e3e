using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Orders, from receipt to hand-over.</summary>
    public OrderService.OrderServiceClient Orders => new(Invoker);
}
