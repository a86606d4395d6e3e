using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Instruments;
using Calibration.Registry.Recalls;
using Calibration.Registry.Standards;
using Marten;

namespace Calibration.Registry.Traces;

/// <summary>Takes in issued and withdrawn documents, in either order.</summary>
internal sealed class DocumentFacts : IFactHandler<DocumentIssued>, IFactHandler<DocumentWithdrawn>
{
    public async Task HandleAsync(DocumentIssued fact, UnitOfWork work)
    {
        await work.LockStandardsAsync();
        var document = await work.LoadAsync<DocumentState>(fact.Document.Id);
        if (document.State is null)
        {
            await KeepAsync(work, document, Copy(fact.Document, fact.Submission, fact.Origin), null);
        }
    }

    public async Task HandleAsync(DocumentWithdrawn fact, UnitOfWork work)
    {
        await work.LockStandardsAsync();
        var document = await work.LoadAsync<DocumentState>(fact.Document.Id);
        if (document.State?.Document.Withdrawn != true)
        {
            await KeepAsync(
                work,
                document,
                Copy(fact.Document, fact.Submission, fact.Origin),
                fact.Document.WithdrawalReason
            );
        }
    }

    private static async Task KeepAsync(
        UnitOfWork work,
        Loaded<DocumentState> document,
        DocumentKept kept,
        string? withdrawal
    )
    {
        var isNew = document.State is null;
        document.Append(isNew ? [kept] : []);
        document.Append(withdrawal is null ? [] : [new KeptDocumentWithdrawn(withdrawal)]);

        var instrument = await work.LoadAsync<InstrumentState>(kept.Document.InstrumentId);
        if (instrument.State is not null)
        {
            IEnumerable<object> issue = isNew ? [new ResultRecorded(ResultOf(kept), kept.IssuedAt)] : [];
            await work.SaveAsync(
                instrument,
                withdrawal is null ? issue : issue.Append(new ResultWithdrawn(document.Id, withdrawal))
            );
            var asItStands = kept with { Document = document.State!.Document };
            await TellStandardsAsync(work, instrument.State, asItStands, withdrawal);
        }

        if (isNew)
        {
            await work.ListIfDoubtfulAsync(document.State!, kept);
        }
    }

    private static async Task TellStandardsAsync(
        UnitOfWork work,
        InstrumentState instrument,
        DocumentKept kept,
        string? withdrawal
    )
    {
        var standards = await work.Session.StandardsOfAsync(instrument, kept.Document.Date.Day()!.Value);
        if (withdrawal is not null)
        {
            // A standard loses the certificate even if it has been tied to another instrument since.
            var known = await work.Session.KnownStandards().ToListAsync();
            standards = standards.UnionBy(
                known.Where(standard =>
                    standard.Certificate(kept.Document.Number)?.Certificate.DocumentId == kept.Document.DocumentId
                ),
                standard => standard.Id
            );
        }

        foreach (var found in standards)
        {
            var standard = await work.LoadAsync<StandardState>(found.Id, found.LabId);
            var version = standard.Version;
            await work.TakeAsync(standard, kept);
            if (withdrawal is not null)
            {
                var lab = (await work.LoadAsync<LabState>(work.Lab, Journal.Institute)).State!.Lab;
                var moment = new Moment(work.Now, lab.DateAt(work.Now));
                await work.CarryOutAsync(
                    standard,
                    Certifying.Withdraw(standard.State!, kept.Document.Number, withdrawal, moment)
                );
            }

            work.Announce(standard, version);
        }
    }

    private static DocumentKept Copy(Document document, Submission submission, FactOrigin origin) =>
        new(
            new()
            {
                DocumentId = document.Id,
                Number = document.Number,
                VerificationId = submission.VerificationId,
                Date = submission.Record.Date,
                Procedure = submission.Record.Procedure,
                Verdict = submission.Evaluation.Verdict,
                ValidUntil = submission.Evaluation.ValidUntil.Or(submission.Evaluation.RecalibrateBy),
                InstrumentId = submission.InstrumentId,
                InstrumentName = submission.Record.Instrument.Name,
                Serial = submission.Record.Instrument.Serial,
                CustomerId = submission.CustomerId,
                Customer = submission.Record.Customer,
            },
            (document.Approver?.Time ?? origin.Time).ToDateTimeOffset(),
            [.. submission.Standards],
            submission.Record,
            submission.Evaluation
        );

    private static InstrumentResult ResultOf(DocumentKept kept) =>
        new()
        {
            Id = kept.Document.DocumentId,
            Number = kept.Document.Number,
            Date = kept.Document.Date,
            ValidUntil = kept.Document.ValidUntil,
            Verdict = kept.Document.Verdict,
            Kind = kept.Record.Kind,
            Procedure = kept.Document.Procedure,
            Values = { kept.Evaluation.Values },
            VerificationId = kept.Document.VerificationId,
        };
}
