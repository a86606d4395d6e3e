using System.Security.Cryptography;
using Calibration.Certification.Numbers;
using Calibration.Certification.Reviews;
using Calibration.Certification.Settings;
using Calibration.Contracts.Api;
using Calibration.Documents;
using Calibration.Ledger;
using Google.Protobuf;
using Kind = Calibration.Contracts.V1.Document.Types.Kind;

namespace Calibration.Certification.Issues;

/// <summary>A document that has been written, and is not yet stored.</summary>
/// <param name="SeriesId">The stream that its number belongs to.</param>
internal sealed record PrintedDocument(
    Issued Issued,
    string SeriesId,
    NumberTaken Number,
    IssuedFiles Files,
    SealKey Key
);

/// <summary>Writes a review's document: its number, its files and its seal. It stores nothing.</summary>
internal sealed class DocumentIssuer(Journal journal, KeyedLock locks, SealKeys seals, ServiceSettings service)
{
    /// <summary>The PDF library writes one document at a time. Callers wait here, and not on a thread or connection each.</summary>
    public Task<IDisposable> TakeTurnAsync() => locks.TakeAsync("printing");

    public async Task<FileContent> DraftAsync(Lab lab, ReviewState review)
    {
        var content = await ContentAsync(lab, await LabSettings.ReadAsync(journal, lab.Id), review, journal.Now);
        using var turn = await TakeTurnAsync();
        return new()
        {
            Name = "draft.pdf",
            MediaType = "application/pdf",
            Content = ByteString.CopyFrom(Printing.OrRefuse(() => DocumentWriter.Draft(content))),
        };
    }

    /// <param name="held">Holds the lab's settings, so that the number stays the next one.</param>
    public async Task<PrintedDocument> PrintAsync(UnitOfWork held, Lab lab, ReviewState review, Signature approver)
    {
        var settings = (await held.LoadAsync<LabSettings>(LabSettings.StreamId)).State ?? LabSettings.Default;
        var (submission, now) = (review.Submission, approver.Time.ToDateTimeOffset());
        var key = settings.SealKey is null ? SealKeys.Create(lab, now) : await seals.OpenAsync(held, settings.SealKey);
        var kind = KindOf(submission);
        var pattern = NumberPattern.Parse(settings.Values.NumberPattern)!.For(kind, lab.DateAt(now), lab.Id);
        var number = await NumberSeries.NextAsync(held, pattern, UnitOfWork.NewId("doc"));
        var code = RandomNumberGenerator.GetHexString(32, lowercase: true);

        var content = await ContentAsync(lab, settings, review, now) with
        {
            Number = number.Number,
            Approver = await SignatoryAsync(approver, lab, settings),
            StatusUrl = $"{service.PublicUrl.AbsoluteUri.TrimEnd('/')}/status/{code}",
        };
        var files = Printing.OrRefuse(() => DocumentWriter.Write(content, key));
        var document = new Document
        {
            Id = number.DocumentId,
            Number = number.Number,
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
            IssueDate = content.IssuedOn.Iso(),
            ValidUntil = submission.Evaluation.ValidUntil,
            Verifier = submission.Verifier,
            Checker = review.Checker,
            Approver = approver,
            PdfSha256 = Sha256.Hex(files.Pdf),
            OriginalRecordSha256 = Sha256.Hex(files.OriginalRecord),
            DccSha256 = Sha256.Hex(files.Dcc),
            SealSha256 = key.Sha256,
            StatusUrl = content.StatusUrl,
            Replaces = content.Replaces ?? "",
            Specimen = lab.Specimen,
        };
        var issued = new Issued(document, code, content.Issuer.InstituteName, lab.TimeZone, Replaced(review)?.Id);
        return new(issued, NumberSeries.IdOf(pattern), number, files, key);
    }

    private static DocumentRow? Replaced(ReviewState review) =>
        review.Documents.LastOrDefault(row => row.Document.Status == Document.Types.Status.Withdrawn);

    private static Kind KindOf(Submission submission) =>
        DocumentKinds.For(submission.Record, submission.Evaluation) switch
        {
            _ when submission.Record.Kind == Record.Types.Kind.InService => Kind.CheckReport,
            DocumentKind.Certificate => Kind.Certificate,
            DocumentKind.Notice => Kind.Notice,
            DocumentKind.CalibrationCertificate => Kind.CalibrationCertificate,
            _ => throw new InvalidDataException(
                $"{submission.VerificationId} came to review with the verdict {submission.Evaluation.Verdict}."
            ),
        };

    private async Task<Signatory?> SignatoryAsync(Signature? signature, Lab lab, LabSettings settings)
    {
        if (signature is null)
        {
            return null;
        }

        var picture = settings.Handwritings.GetValueOrDefault(signature.Signer.Id);
        return new(signature.Signer.Name, lab.TimeAt(signature.Time.ToDateTimeOffset()))
        {
            Handwriting = picture is null ? null : await journal.FileAsync(lab.Id, picture),
        };
    }

    private async Task<DocumentContent> ContentAsync(
        Lab lab,
        LabSettings settings,
        ReviewState review,
        DateTimeOffset now
    ) =>
        new()
        {
            Record = review.Submission.Record,
            Evaluation = review.PresentEvaluation(),
            Issuer = LabSettings.IssuerOf(await settings.WithPicturesAsync(journal, lab.Id), lab),
            IssuedOn = lab.DateAt(now),
            IssuedAt = lab.TimeAt(now),
            Verifier = await SignatoryAsync(review.Submission.Verifier, lab, settings),
            Checker = await SignatoryAsync(review.Checker, lab, settings),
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
