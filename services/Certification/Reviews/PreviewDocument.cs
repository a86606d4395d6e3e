using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Certification.Reviews;

internal sealed class PreviewDocumentValidator : AbstractValidator<PreviewDocumentRequest>
{
    public PreviewDocumentValidator() => RuleFor(request => request.Record).Required();
}

internal static class PreviewDocumentDecision
{
    /// <summary>The review that the record would come to, with no signature.</summary>
    public static ReviewState Decide(Record record)
    {
        var result = Evaluator.Evaluate(record);
        if (result.Verdict == Verdict.Invalid)
        {
            var problems = result.Problems.Select(problem => new FieldError(
                "",
                new(problem.Message, problem.MessageZh)
            ));
            throw RefusalException.Of(
                StatusCode.FailedPrecondition,
                "NO_DOCUMENT",
                [new("", Texts.Get("refusal.no_document")), .. problems]
            );
        }

        return new(
            Review.Types.State.ToCheck,
            new() { Record = record, Evaluation = result },
            Checker: null,
            Reason: "",
            Documents: []
        );
    }
}

internal sealed partial class ReviewApi
{
    public override Task<FileContent> PreviewDocument(PreviewDocumentRequest request, ServerCallContext context) =>
        issuer.DraftAsync(context.Caller().Lab, PreviewDocumentDecision.Decide(request.Record));
}
