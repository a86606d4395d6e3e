using Calibration.Acquisition.Entries;
using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed partial class VerificationApi
{
    private static readonly ReadingSource[] FromRegister = [new() { Instrument = Line.Register }];

    public override Task<Receipt> OpenVerification(OpenVerificationRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var lab = context.Caller().Lab;
            var sent = new SentRecord(request.Record, request.File);
            var given = Piece.Split(sent.Record).Select(piece => piece.Slot).ToHashSet();
            if (sent.Record.Date.Length == 0)
            {
                sent.Record.Date = lab.DateAt(work.Now).Iso();
            }

            sent.Use(RequireSoundValues);
            RequirePastDate(sent.Record, lab, work.Now);
            var prepared = await PrepareAsync(
                lab,
                new()
                {
                    Record = sent.Record,
                    InstrumentId = request.InstrumentId,
                    RoomId = request.RoomId,
                }
            );
            RequireSoundValues(prepared.Record);
            RequireKind(prepared.Record);

            var stream = work.Start<VerificationState>(UnitOfWork.NewId("ver"));
            stream.Append(
                new VerificationOpened(
                    Heading.Of(prepared.Record),
                    prepared.InstrumentId,
                    prepared.CustomerId,
                    prepared.Standards
                )
            );
            Keep(request.File, work, stream);
            var entering = new Entering(Sheet.Empty, stream.Version, "", piece =>
                given.Contains(piece.Slot) ? null : FromRegister
            );
            stream.Append(entering.Add(Piece.Split(prepared.Record)));
            return ReceiptOf(stream, entering.Made.Select(made => made.Id));
        });

    // The kind is part of the heading, so it cannot be given later.
    private static void RequireKind(Record record)
    {
        if (record.Kind == Record.Types.Kind.Unspecified && !Procedures.Of(record).IsCalibration)
        {
            throw Refuse.Invalid("kind", "kind_needed");
        }
    }
}
