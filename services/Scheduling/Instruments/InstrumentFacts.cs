using Calibration.Scheduling.Dues;
using Calibration.Scheduling.Labs;

namespace Calibration.Scheduling.Instruments;

/// <summary>Documents are heard of from Certification itself too, so that a failure or a withdrawal does not wait for Registry.</summary>
internal sealed class InstrumentFacts(LabBook labs)
    : IFactHandler<InstrumentChanged>,
        IFactHandler<DocumentIssued>,
        IFactHandler<DocumentWithdrawn>
{
    public async Task HandleAsync(InstrumentChanged fact, UnitOfWork work)
    {
        var instrument = await work.LoadAsync<InstrumentSchedule>(fact.Instrument.Id);
        if (fact.Origin.StreamVersion > (instrument.State?.Registered?.SourceVersion ?? 0))
        {
            var brief = fact.Instrument.Clone();
            brief.Details.Settings = null;
            await NoteAsync(work, instrument, [new InstrumentNoted(fact.Origin.StreamVersion, brief)]);
        }
    }

    public async Task HandleAsync(DocumentIssued fact, UnitOfWork work)
    {
        var instrument = await work.LoadAsync<InstrumentSchedule>(fact.Submission.InstrumentId);
        await NoteAsync(work, instrument, Issue(instrument.State, fact.Document, fact.Submission, fact.Origin));
    }

    public async Task HandleAsync(DocumentWithdrawn fact, UnitOfWork work)
    {
        var instrument = await work.LoadAsync<InstrumentSchedule>(fact.Submission.InstrumentId);
        if (instrument.State?.Withdrawals.ContainsKey(fact.Document.Id) != true)
        {
            var day = (await labs.FindAsync(work.Lab)).DateAt(
                (fact.Document.WithdrawalTime ?? fact.Origin.Time)?.ToDateTimeOffset() ?? work.Now
            );
            await NoteAsync(
                work,
                instrument,
                [
                    .. Issue(instrument.State, fact.Document, fact.Submission, fact.Origin),
                    new ResultWithdrawalNoted(fact.Document.Id, day),
                ]
            );
        }
    }

    private static async Task NoteAsync(UnitOfWork work, Loaded<InstrumentSchedule> instrument, object[] events)
    {
        if (events.Length > 0)
        {
            instrument.Append(events);
            await work.ScheduleAsync(instrument, InstrumentDue.Of(instrument.State!));
        }
    }

    private static object[] Issue(
        InstrumentSchedule? schedule,
        Document document,
        Submission submission,
        FactOrigin origin
    )
    {
        if (schedule?.Issued.ContainsKey(document.Id) == true)
        {
            return [];
        }

        var (record, evaluation) = (submission.Record, submission.Evaluation);
        var result = new InstrumentResult
        {
            Id = document.Id,
            Number = document.Number,
            Date = record.Date,
            ValidUntil = evaluation.Verdict == Verdict.Calibrated ? evaluation.RecalibrateBy : evaluation.ValidUntil,
            Verdict = evaluation.Verdict,
            Kind = record.Kind,
            Procedure = record.Procedure,
            Values = { evaluation.Values },
            VerificationId = submission.VerificationId,
        };
        var described = new Instrument
        {
            Id = submission.InstrumentId,
            Details = new()
            {
                Device = record.Instrument,
                Procedure = record.Procedure,
                CustomerId = submission.CustomerId,
            },
            Customer = document.Customer,
        };
        var issuedAt = (document.Approver?.Time ?? origin.Time)?.ToDateTimeOffset() ?? default;
        var isKnown = schedule?.DefinitionOf(record.Procedure)?.Sha256 == record.Definition?.Sha256;
        return [new ResultNoted(result, issuedAt, described, isKnown ? null : record.Definition)];
    }
}
