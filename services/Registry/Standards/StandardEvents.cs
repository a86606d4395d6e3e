namespace Calibration.Registry.Standards;

[Event("standard_registered")]
public sealed record StandardRegistered(StandardDetails Details);

[Event("standard_revised")]
public sealed record StandardRevised(StandardDetails Details, string Reason);

[Event("standard_status_set")]
public sealed record StandardStatusSet(Standard.Types.Status Status, string Reason);

/// <summary>A certificate or notice, which replaces any with the same number.</summary>
/// <param name="Time">When it was issued here or first entered, which orders the happenings of one day.</param>
/// <param name="Source">Null for an outside certificate.</param>
[Event("certificate_recorded")]
public sealed record CertificateRecorded(
    StandardCertificate Certificate,
    DateTimeOffset Time,
    string Reason = "",
    CertificateSource? Source = null
);

/// <summary>The lab that issued a standard's certificate, and the standards that it used.</summary>
public sealed record CertificateSource(string LabId, IReadOnlyList<StandardUse> Standards);

[Event("certificate_withdrawn")]
public sealed record CertificateWithdrawn(string Number, string Reason);

[Event("intermediate_check_recorded")]
public sealed record IntermediateCheckRecorded(IntermediateCheck Check);

[Event("standard_doubted")]
public sealed record StandardDoubted(Suspension Suspension, DateTimeOffset Time);

[Event("standard_reinstated")]
public sealed record StandardReinstated(DateOnly Date, string Reason, bool Unfounded);

[Event("standard_lent")]
public sealed record StandardLent(Loan Loan);

[Event("loan_ended")]
public sealed record LoanEnded(string LabId, DateOnly Date);

/// <summary>The standard is again as it was before an import.</summary>
/// <param name="Details">Null if the import added it, so that it is gone.</param>
[Event("standard_import_undone")]
public sealed record StandardImportUndone(
    string ImportId,
    StandardDetails? Details,
    Standard.Types.Status Status,
    IReadOnlyList<CertificateRecorded> Certificates
);
