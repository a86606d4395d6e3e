namespace Calibration.Acquisition.Verifications;

/// <param name="Heading">The procedure, the kind, and the register's copy of the instrument and standards.</param>
[Event("verification_opened")]
public sealed record VerificationOpened(
    Record Heading,
    string InstrumentId,
    string CustomerId,
    IReadOnlyList<StandardUse> Standards
);

[Event("heading_corrected")]
public sealed record HeadingCorrected(
    Record Old,
    Record Heading,
    string CustomerId,
    IReadOnlyList<StandardUse> Standards,
    string Reason
);

/// <summary>The entries that follow under the same request came from this file.</summary>
[Event("file_kept")]
public sealed record FileKept(string Name, string Sha256, long Size);

/// <summary>The verifier signed the record.</summary>
/// <param name="SignedHash">The hash of the event before this one: all that they saw.</param>
[Event("verification_submitted")]
public sealed record RecordSubmitted(string SignedHash);

/// <param name="Submission">The version at which the record was submitted.</param>
[Event("verification_evaluated")]
public sealed record RecordEvaluated(long Submission, Evaluation Evaluation);

/// <param name="VoidedCheck">The checker's signature, if there was one.</param>
[Event("review_returned")]
public sealed record RecordReturned(string Reason, Signature? VoidedCheck);

[Event("document_issued")]
public sealed record IssueNoted(Document Document);

/// <param name="Replace">The verification is open again.</param>
[Event("document_withdrawn")]
public sealed record WithdrawalNoted(string DocumentId, string Number, string Reason, bool Replace);

[Event("verification_abandoned")]
public sealed record VerificationAbandoned(string Reason);
