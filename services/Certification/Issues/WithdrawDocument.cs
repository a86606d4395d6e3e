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

internal static class WithdrawDocumentDecision
{
    public static Withdrawn Decide(WithdrawDocumentRequest request, Document document, ReviewState review)
    {
        if (review.Stage != Review.Types.State.Issued || review.Documents[^1].Id != document.Id)
        {
            throw Refuse.Precondition("document", "withdrawn_already", document.Number);
        }

        return new(document.Id, request.Reason, request.Replace);
    }
}

internal sealed partial class DocumentApi
{
    public override Task<Document> WithdrawDocument(WithdrawDocumentRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var document = await GetDocument(new() { Document = request.Document }, context);
                var review = await journal.ReadAsync<ReviewState>(context.LabId(), document.VerificationId);
                WithdrawDocumentDecision.Decide(request, document, review.State!);
                await standings.ConfirmCredentialAsync(context.Caller(), request.Credential);
                return document;
            },
            decide: async (work, document) =>
            {
                var review = await work.LoadAsync<ReviewState>(document.VerificationId);
                review.Append(WithdrawDocumentDecision.Decide(request, document, review.State!));
                var withdrawn = review.State!.Documents[^1].Document;
                work.Publish(
                    new DocumentWithdrawn
                    {
                        Origin = review.Origin(),
                        Document = withdrawn,
                        Submission = review.State.Submission,
                        Replace = request.Replace,
                    }
                );
                return withdrawn;
            }
        );
}
