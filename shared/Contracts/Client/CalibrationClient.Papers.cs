using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Receipts, labels, stickers, an order's certificates as one file, and recall notices.</summary>
    public PaperService.PaperServiceClient Papers => new(Invoker);

    /// <summary>Customers' links to their orders, and e-mail to them.</summary>
    public CustomerNewsService.CustomerNewsServiceClient CustomerNews => new(Invoker);
}
