namespace Calibration.Acquisition.Verifications;

/// <param name="Heading">The procedure, the kind, and the register's copy of the instrument and standards.</param>
[Event("verification_opened")]
public sealed record VerificationOpened(
    Record Heading,
    string InstrumentId,
    string CustomerId,
    IReadOnlyList<StandardUse> Standards,
    string? OrderItemId = null,
    string? BatchId = null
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
public sealed record FileKept(string Name, string Sha256, long Size)
{
    /// <summary>The event for a file that was sent; none if there is no file, or it is kept already.</summary>
    internal static FileKept[] IfNew(FileContent? file, IEnumerable<FileKept> kept)
    {
        if (file is null)
        {
            return [];
        }

        var sent = new FileKept(
            Path.GetFileName(file.Name.Replace('\\', '/')),
            Ledger.Sha256.Hex(file.Content.Span),
            file.Content.Length
        );
        return kept.Any(other => other.Sha256 == sent.Sha256) ? [] : [sent];
    }
}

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
public sealed record DocumentWithdrawalNoted(string DocumentId, string Number, string Reason, bool Replace);

[Event("verification_abandoned")]
public sealed record VerificationAbandoned(string Reason);
