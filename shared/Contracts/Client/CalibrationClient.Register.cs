using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>The register as a whole: records' headings, ledgers and history.</summary>
    public RegisterService.RegisterServiceClient Register => new(Invoker);

    /// <summary>Customers.</summary>
    public CustomerService.CustomerServiceClient Customers => new(Invoker);

    /// <summary>Instruments.</summary>
    public InstrumentService.InstrumentServiceClient Instruments => new(Invoker);

    /// <summary>Standards and meters.</summary>
    public StandardService.StandardServiceClient Standards => new(Invoker);

    /// <summary>计量标准: approved set-ups of standards.</summary>
    public MeasurementStandardService.MeasurementStandardServiceClient MeasurementStandards => new(Invoker);

    /// <summary>Weight sets.</summary>
    public WeightSetService.WeightSetServiceClient WeightSets => new(Invoker);

    /// <summary>Rooms.</summary>
    public RoomService.RoomServiceClient Rooms => new(Invoker);

    /// <summary>Traces, upward and downward.</summary>
    public TraceService.TraceServiceClient Traces => new(Invoker);

    /// <summary>Recalls.</summary>
    public RecallService.RecallServiceClient Recalls => new(Invoker);
}
