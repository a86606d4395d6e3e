namespace Calibration.Records;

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
