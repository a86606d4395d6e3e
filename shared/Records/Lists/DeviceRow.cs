using Calibration.Contracts.V1;

namespace Calibration.Records;

/// <summary>An instrument or a standard in a ledger. A text that is not given is empty, and any other value null.</summary>
/// <param name="Device">Its name and serial, which every row has; its maker, model, class and range; and its last certificate, with the validity, the MPE and the piston's constants.</param>
public sealed record DeviceRow(Device Device)
{
    /// <summary>The owner's own number for it (管理编号).</summary>
    public string AssetNumber { get; init; } = "";

    /// <summary>The customer or department that owns it.</summary>
    public string Customer { get; init; } = "";

    /// <summary>Where it is installed or kept.</summary>
    public string Location { get; init; } = "";

    /// <summary>The procedure that applies to it, as a record names it.</summary>
    public string Procedure { get; init; } = "";

    /// <summary>Whether its verification is mandatory (强制检定).</summary>
    public bool? Mandatory { get; init; }

    /// <summary>The interval between verifications.</summary>
    public int? IntervalMonths { get; init; }

    /// <summary>The day of its last verification or calibration.</summary>
    public DateOnly? VerifiedOn { get; init; }

    /// <summary>The institute that made it.</summary>
    public string VerifiedBy { get; init; } = "";

    /// <summary>Whether it passed.</summary>
    public bool? Passed { get; init; }

    /// <summary>A piston's effective area at its upper limit, from the last certificate.</summary>
    public double? ApMaxCm2 { get; init; }

    /// <summary>Whether it is in use.</summary>
    public LedgerStatus? Status { get; init; }

    /// <summary>Anything else.</summary>
    public string Remarks { get; init; } = "";
}

/// <summary>What a ledger says of a device's use.</summary>
public enum LedgerStatus
{
    /// <summary>在用, or a spare that is ready for use.</summary>
    InService,

    /// <summary>停用, 封存 or under repair.</summary>
    OutOfService,

    /// <summary>报废.</summary>
    Retired,
}
