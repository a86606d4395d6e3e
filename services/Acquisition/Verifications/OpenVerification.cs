using Calibration.Acquisition.Entries;
using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal static class OpenVerificationDecision
{
    /// <summary>What the register is asked to complete. A record without a date is today's.</summary>
    public static PrepareRecordRequest Question(
        OpenVerificationRequest request,
        SentRecord sent,
        Lab lab,
        DateTimeOffset now
    )
    {
        var record = sent.Record.Clone();
        if (record.Date.Length == 0)
        {
            record.Date = lab.DateAt(now).Iso();
        }

        // A defined procedure's rules are those of the revision that the register has yet to give.
        if (Procedures.Find(record.Procedure) is not null)
        {
            sent.Use(_ => RecordChecks.RequireSoundValues(record));
        }

        RecordChecks.RequirePastDate(record, lab, now);
        return new()
        {
            Record = record,
            InstrumentId = request.InstrumentId,
            RoomId = request.RoomId,
            OrderItemId = request.OrderItemId,
        };
    }

    public static IReadOnlyList<object> Decide(
        OpenVerificationRequest request,
        SentRecord sent,
        PreparedRecord answer,
        string? batchId = null
    )
    {
        var record = sent.Use(_ => RecordChecks.RequireSoundValues(answer.Record));

        // The kind is part of the heading, so it cannot be given later.
        if (record.Kind == Record.Types.Kind.Unspecified && !Procedures.Of(record).IsCalibration)
        {
            throw Refuse.Invalid("kind", "kind_needed");
        }

        object[] opening =
        [
            new VerificationOpened(
                FixedHeading.Of(record),
                answer.InstrumentId,
                answer.CustomerId,
                answer.Standards,
                answer.OrderItemId.Length > 0 ? answer.OrderItemId : null,
                batchId
            ),
            .. FileKept.IfNew(request.File, kept: []),
        ];
        var given = SentEntry.Split(sent.Record).Select(entry => entry.Slot).ToHashSet();
        var reconciler = new EntryReconciler(EntrySet.Empty, opening.Length, reason: "", entry =>
            given.Contains(entry.Slot) ? null : RecordedEntry.RegisterSources
        );
        return [.. opening, .. reconciler.Add(SentEntry.Split(record))];
    }
}

/// <summary>An opening that the register has agreed to, alone or in a batch.</summary>
internal sealed record PreparedOpening(IReadOnlyList<object> Events, IReadOnlyList<Finding> Notices, FileContent? File)
{
    public VerificationOpened Opened => (VerificationOpened)Events[0];

    public static async Task<PreparedOpening> PrepareAsync(
        OpenVerificationRequest request,
        Peers peers,
        Lab lab,
        DateTimeOffset now,
        string? batchId = null
    )
    {
        var sent = new SentRecord(request.Record, request.File, request.Supplement);
        var question = OpenVerificationDecision.Question(request, sent, lab, now);
        var answer = await VerificationApi.AskRegisterAsync(peers, lab, question);
        return new(OpenVerificationDecision.Decide(request, sent, answer, batchId), sent.Notices, request.File);
    }

    public Receipt Start(UnitOfWork work)
    {
        VerificationApi.Keep(File, work);
        var stream = work.Start<VerificationState>(UnitOfWork.NewId("ver"));
        var receipt = new Receipt(VerificationApi.Append(stream, Events)) { Warnings = { Notices } };
        work.PublishProgress(stream);
        return receipt;
    }
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> OpenVerification(OpenVerificationRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            prepare: () => PreparedOpening.PrepareAsync(request, peers, context.Caller().Lab, journal.Now),
            decide: (work, opening) => Task.FromResult(opening.Start(work))
        );
}
