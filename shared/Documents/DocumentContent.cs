using Calibration.Contracts.V1;

namespace Calibration.Documents;

/// <summary>All that a document says. A time is printed in its own offset, so give it in the lab's time zone.</summary>
public sealed record DocumentContent
{
    /// <summary>The record, superseded readings included.</summary>
    public required Record Record { get; init; }

    /// <summary>The result of that record.</summary>
    public required Evaluation Evaluation { get; init; }

    /// <summary>Who issues the document.</summary>
    public required Issuer Issuer { get; init; }

    /// <summary>The document's number. A draft prints none.</summary>
    public string Number { get; init; } = "";

    /// <summary>The day of issue, in the lab's time zone.</summary>
    public DateOnly IssuedOn { get; init; }

    /// <summary>The moment of issue.</summary>
    public DateTimeOffset IssuedAt { get; init; }

    /// <summary>检定员 or 校准员. Only a draft may lack one.</summary>
    public Signatory? Verifier { get; init; }

    /// <summary>核验员. Only a draft may lack one.</summary>
    public Signatory? Checker { get; init; }

    /// <summary>批准人. Only a draft may lack one.</summary>
    public Signatory? Approver { get; init; }

    /// <summary>True for Chinese with English; false for Chinese alone.</summary>
    public bool Bilingual { get; init; }

    /// <summary>Where the QR code leads: the document's present status. Empty for no code.</summary>
    public string StatusUrl { get; init; } = "";

    /// <summary>The number of the document that this one replaces, if any.</summary>
    public string? Replaces { get; init; }

    /// <summary>True to mark every page, and the DCC, as a specimen.</summary>
    public bool Specimen { get; init; }

    /// <summary>The hash of the record that the signatories signed.</summary>
    public string RecordHash { get; init; } = "";

    /// <summary>Corrected settings, conditions and checks, oldest first. The original record lists them.</summary>
    public IReadOnlyList<Correction> Corrections { get; init; } = [];
}

/// <summary>The institute and lab that issue a document. Only <see cref="InstituteName"/> is needed.</summary>
public sealed record Issuer
{
    /// <summary>The institute's name in Chinese.</summary>
    public required string InstituteName { get; init; }

    /// <summary>The institute's name in English.</summary>
    public string InstituteNameEnglish { get; init; } = "";

    /// <summary>The lab's name in Chinese.</summary>
    public string LabName { get; init; } = "";

    /// <summary>The lab's name in English.</summary>
    public string LabNameEnglish { get; init; } = "";

    /// <summary>The number of the institute's authorisation (计量授权证书号).</summary>
    public string AuthorisationNumber { get; init; } = "";

    /// <summary>The postal address.</summary>
    public string Address { get; init; } = "";

    /// <summary>The telephone number.</summary>
    public string Phone { get; init; } = "";

    /// <summary>The logo, as PNG or JPEG; null or empty for none.</summary>
    public byte[]? Logo { get; init; }

    /// <summary>
    /// The picture of the seal, as PNG or JPEG. Without one, a sealed document gets a plain ring with the institute's
    /// name.
    /// </summary>
    public byte[]? Seal { get; init; }

    /// <summary>The mark of the lab's accreditation, as PNG or JPEG; null or empty for none.</summary>
    public byte[]? AccreditationMark { get; init; }
}

/// <summary>A person who signed.</summary>
/// <param name="Name">Their name.</param>
/// <param name="SignedAt">When they signed.</param>
public sealed record Signatory(string Name, DateTimeOffset SignedAt)
{
    /// <summary>A picture of their signature, as PNG or JPEG, printed beside their name; null or empty for none.</summary>
    public byte[]? Handwriting { get; init; }
}

/// <summary>A change to a part of the record that keeps no superseded value of its own.</summary>
/// <param name="Field">The field's path in the record's JSON, such as <c>environment.humidityPercent</c>.</param>
/// <param name="OldJson">The value before, as JSON; empty if there was none.</param>
/// <param name="NewJson">The value after, as JSON; null or empty if it was struck out.</param>
/// <param name="Reason">Why it was changed.</param>
/// <param name="By">The name of who changed it.</param>
/// <param name="At">When.</param>
public sealed record Correction(
    string Field,
    string OldJson,
    string? NewJson,
    string Reason,
    string By,
    DateTimeOffset At
);
