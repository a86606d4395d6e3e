using Calibration.Contracts.V1;

namespace Calibration.Records.Imports;

/// <summary>An instrument or a standard in a ledger. A text that is not given is empty, and any other value null.</summary>
/// <param name="Device">Its nameplate, and its last certificate's number, validity, MPE and piston constants.</param>
public sealed record DeviceRow(Device Device)
{
    /// <summary>The owner's own number for it (管理编号). A row has this or a serial.</summary>
    public string AssetNumber { get; init; } = "";

    /// <summary>For a row without a name: that of the row above, as a merged cell leaves it when it is saved as CSV.</summary>
    public string NameAbove { get; init; } = "";

    /// <summary>The customer or department that owns it.</summary>
    public string Customer { get; init; } = "";

    /// <summary>Where it is installed or kept.</summary>
    public string Location { get; init; } = "";

    /// <summary>The procedure that applies to it, in the ledger's own words.</summary>
    public string Procedure { get; init; } = "";

    /// <summary>A transmitter's output.</summary>
    public MeasuringRange? Output { get; init; }

    /// <summary>Whether its verification is mandatory (强制检定).</summary>
    public bool? Mandatory { get; init; }

    /// <summary>The interval between verifications.</summary>
    public int? IntervalMonths { get; init; }

    /// <summary>The day of its last verification or calibration.</summary>
    public DateOnly? VerifiedOn { get; init; }

    /// <summary>The last valid day that follows from that day and the interval, where the row gives none.</summary>
    public DateOnly? ComputedValidity { get; init; }

    /// <summary>The institute that made it.</summary>
    public string VerifiedBy { get; init; } = "";

    /// <summary>Its verdict.</summary>
    public Verdict Verdict { get; init; }

    /// <summary>A piston's effective area at its upper limit, from the last certificate.</summary>
    public double? AreaAtLimit { get; init; }

    /// <summary>Whether it is in use.</summary>
    public Instrument.Types.Status? Status { get; init; }

    /// <summary>Anything else.</summary>
    public string Remarks { get; init; } = "";
}

/// <summary>A customer in a ledger. A text that is not given is empty.</summary>
/// <param name="Name">Its name, which every row has.</param>
/// <param name="Code">The lab's number for it, or its social credit code.</param>
/// <param name="Address">Its address.</param>
/// <param name="Contact">The person to ask for.</param>
/// <param name="Phone">Their telephone.</param>
/// <param name="Email">Their e-mail address.</param>
/// <param name="Remarks">Anything else.</param>
public sealed record CustomerRow(
    string Name,
    string Code = "",
    string Address = "",
    string Contact = "",
    string Phone = "",
    string Email = "",
    string Remarks = ""
);
