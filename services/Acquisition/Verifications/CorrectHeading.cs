using Calibration.Acquisition.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class CorrectHeadingValidator : AbstractValidator<CorrectHeadingRequest>
{
    public CorrectHeadingValidator() => RuleFor(request => request.Reason).Reason();
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> CorrectHeading(CorrectHeadingRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var stream = await LoadOpenAsync(work, request.VerificationId);
            var (old, sheet) = (stream.State!.Opening, stream.State.Sheet);

            // What the register supplied is asked for again. The day of the work is not the register's to change.
            var own = sheet with
            {
                Lines = sheet.Lines.RemoveRange(
                    sheet
                        .Lines.Values.Where(line => line is { FromRegister: true, Subject: not "date" })
                        .Select(line => line.Id)
                ),
            };
            var asked = own.Compose(
                new()
                {
                    Procedure = old.Heading.Procedure,
                    Kind = request.Kind == Record.Types.Kind.Unspecified ? old.Heading.Kind : request.Kind,
                    Standard = BySerial(request.StandardSerial, old.Heading.Standard),
                    Meter = BySerial(request.MeterSerial, old.Heading.Meter),
                }
            );
            var prepared = await PrepareAsync(
                context.Caller().Lab,
                new()
                {
                    Record = asked,
                    InstrumentId = old.InstrumentId,
                    VerificationId = stream.Id,
                }
            );
            RequireSoundValues(Heading.Of(prepared.Record));

            if (
                !Leaf.Same(Heading.Of(prepared.Record), old.Heading)
                || prepared.CustomerId != old.CustomerId
                || !prepared.Standards.SequenceEqual(old.Standards)
            )
            {
                stream.Append(
                    new HeadingCorrected(
                        old.Heading,
                        Heading.Of(prepared.Record),
                        prepared.CustomerId,
                        prepared.Standards,
                        request.Reason
                    )
                );
            }

            var entering = new Entering(sheet, stream.Version, request.Reason, _ => FromRegister);
            stream.Append(entering.MakeEqual(Piece.Split(prepared.Record)));
            return ReceiptOf(stream, entering.Made.Select(made => made.Id));

            static Device? BySerial(string serial, Device? present) =>
                serial.Length > 0 ? new() { Serial = serial }
                : present is null ? null
                : new() { Serial = present.Serial };
        });
}
