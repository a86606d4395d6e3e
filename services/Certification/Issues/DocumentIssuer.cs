using System.Security.Cryptography;
using Calibration.Certification.Numbers;
using Calibration.Certification.Reviews;
using Calibration.Certification.Settings;
using Calibration.Contracts.Api;
using Calibration.Documents;
using Kind = Calibration.Contracts.V1.Document.Types.Kind;

namespace Calibration.Certification.Issues;

/// <summary>Makes a review's document: its number, its files and its seal.</summary>
internal sealed class DocumentIssuer(Journal journal, SealKeys seals, ServiceSettings service)
{
    public async Task<byte[]> DraftAsync(Lab lab, ReviewState review)
    {
        var settings = (await journal.ReadAsync<LabSettings>(lab.Id, LabSettings.StreamId)).State
            ?? LabSettings.Default;
        var content = await ContentAsync(lab, settings, review, journal.Clock.GetUtcNow());
        return await Printing.WriteAsync(() => DocumentWriter.Draft(content));
    }

    /// <summary>The number is taken in the transaction that keeps the files, so a failure or a repeat leaves no gap.</summary>
    public async Task<Issued> IssueAsync(UnitOfWork work, Lab lab, ReviewState review, Signature approver)
    {
        await work.LockAsync(LabSettings.StreamId);
        var settings = await work.LoadAsync<LabSettings>(LabSettings.StreamId);
        var key = await seals.PresentAsync(work, settings, lab);
        var submission = review.Submission;
        var (id, kind, today) = (UnitOfWork.NewId("doc"), KindOf(submission), lab.DateAt(work.Now));
        var number = await Series.TakeAsync(
            work,
            NumberPattern.Parse(settings.State!.Values.NumberPattern)!.For(kind, today, lab.Id),
            id
        );
        var code = RandomNumberGenerator.GetHexString(32, lowercase: true);

        var content = await ContentAsync(lab, settings.State, review, work.Now) with
        {
            Number = number,
            Approver = SignatoryOf(approver, lab),
            StatusUrl = $"{service.PublicUrl.AbsoluteUri.TrimEnd('/')}/status/{code}",
        };
        var files = await Printing.WriteAsync(() => DocumentWriter.Write(content, key));
        var document = new Document
        {
            Id = id,
            Number = number,
            Kind = kind,
            Status = Document.Types.Status.Valid,
            VerificationId = submission.VerificationId,
            InstrumentId = submission.InstrumentId,
            InstrumentName = submission.Record.Instrument.Name,
            Serial = submission.Record.Instrument.Serial,
            Customer = submission.Record.Customer,
            Procedure = submission.Record.Procedure,
            Verdict = submission.Evaluation.Verdict,
            Date = submission.Record.Date,
            IssueDate = today.Iso(),
            ValidUntil = submission.Evaluation.ValidUntil,
            Verifier = submission.Verifier,
            Checker = review.Checker,
            Approver = approver,
            PdfSha256 = work.Keep(files.Pdf),
            OriginalRecordSha256 = work.Keep(files.OriginalRecord),
            DccSha256 = work.Keep(files.Dcc),
            SealSha256 = key.Sha256,
            StatusUrl = content.StatusUrl,
            Replaces = content.Replaces ?? "",
            Specimen = lab.Specimen,
        };
        return new(document, code, content.Issuer.InstituteName, lab.TimeZone, Replaced(review)?.Id);
    }

    private static DocumentRow? Replaced(ReviewState review) =>
        review.Documents.LastOrDefault(row => row.Document.Status == Document.Types.Status.Withdrawn);

    private static Kind KindOf(Submission submission) =>
        DocumentKinds.For(submission.Record, submission.Evaluation) switch
        {
            DocumentKind.Certificate => Kind.Certificate,
            DocumentKind.Notice => Kind.Notice,
            DocumentKind.CalibrationCertificate => Kind.CalibrationCertificate,
            DocumentKind.InServiceReport => Kind.CheckReport,
            _ => throw new InvalidDataException(
                $"{submission.VerificationId} came to review with the verdict {submission.Evaluation.Verdict}."
            ),
        };

    private static Signatory? SignatoryOf(Signature? signature, Lab lab) =>
        signature is null ? null : new(signature.Signer.Name, lab.TimeAt(signature.Time.ToDateTimeOffset()));

    private async Task<DocumentContent> ContentAsync(
        Lab lab,
        LabSettings settings,
        ReviewState review,
        DateTimeOffset now
    ) =>
        new()
        {
            Record = review.Submission.Record,
            Evaluation = review.Submission.Evaluation,
            Issuer = LabSettings.IssuerOf(await settings.WithPicturesAsync(journal, lab.Id), lab),
            IssuedOn = lab.DateAt(now),
            IssuedAt = lab.TimeAt(now),
            Verifier = SignatoryOf(review.Submission.Verifier, lab),
            Checker = SignatoryOf(review.Checker, lab),
            Bilingual = settings.Values.Bilingual,
            Replaces = Replaced(review)?.Number,
            Specimen = lab.Specimen,
            RecordHash = review.Submission.ContentHash,
            Corrections =
            [
                .. review
                    .Submission.Corrections.Where(correction => !correction.KeptInRecord)
                    .Select(correction => new Documents.Correction(
                        correction.Subject,
                        correction.OldJson,
                        correction.NewJson,
                        correction.Reason,
                        correction.Actor.Name,
                        lab.TimeAt(correction.Time.ToDateTimeOffset())
                    )),
            ],
        };
}
