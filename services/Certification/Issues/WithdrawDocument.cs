using Calibration.Certification.Reviews;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Certification.Issues;

internal sealed class WithdrawDocumentValidator : AbstractValidator<WithdrawDocumentRequest>
{
    public WithdrawDocumentValidator()
    {
        RuleFor(request => request.Reason).Reason();
        RuleFor(request => request.Credential).Required();
    }
}

internal sealed partial class DocumentApi
{
    public override Task<Document> WithdrawDocument(WithdrawDocumentRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var found = await FindAsync(work.Session, request.Document);
            var review = await work.LoadAsync<ReviewState>(found.VerificationId);
            if (review.State is not { Stage: Review.Types.State.Issued } || review.State.Documents[^1].Id != found.Id)
            {
                throw Refuse.Precondition("document", "withdrawn_already", found.Number);
            }

            await standings.ConfirmCredentialAsync(context.Caller(), request.Credential);
            review.Append(new Withdrawn(found.Id, request.Reason, request.Replace));
            var document = review.State.Documents[^1].Document;
            work.Publish(
                new DocumentWithdrawn
                {
                    Origin = review.Origin(),
                    Document = document,
                    Submission = review.State.Submission,
                    Replace = request.Replace,
                }
            );
            return document;
        });
}
