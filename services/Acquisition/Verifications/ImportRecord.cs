using Calibration.Acquisition.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class ImportRecordValidator : AbstractValidator<ImportRecordRequest>
{
    public ImportRecordValidator() => RuleFor(request => request.Reason).AtMost(RequestLimits.ReasonLength);
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> ImportRecord(ImportRecordRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var stream = await LoadOpenAsync(work, request.VerificationId);
            if (request.HasExpectedVersion && request.ExpectedVersion != stream.Version)
            {
                throw Refuse.Aborted("expectedVersion", "record_changed");
            }

            var sent = new SentRecord(request.Record, request.File);
            var heading = stream.State!.Opening.Heading;
            Heading.RequireAgreement(heading, sent.Record);
            sent.Record.MergeFrom(heading);
            sent.Use(RequireSoundValues);

            Keep(request.File, work, stream);
            var entering = new Entering(stream.State.Sheet, stream.Version, request.Reason, _ => null);
            stream.Append(entering.MakeEqual(Piece.Split(sent.Record)));
            return ReceiptOf(stream, entering.Made.Select(made => made.Id));
        });
}
