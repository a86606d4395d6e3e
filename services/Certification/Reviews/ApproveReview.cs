using Calibration.Certification.Issues;
using Calibration.Certification.Numbers;
using Calibration.Certification.Settings;
using Calibration.ServiceDefaults.Signing;
using Grpc.Core;

namespace Calibration.Certification.Reviews;

internal static class ApproveReviewDecision
{
    public static Signature Decide(
        SignReviewRequest request,
        ReviewState review,
        Caller approver,
        DateTimeOffset now
    ) => review.Sign(Review.Types.State.ToApprove, approver, request.ContentHash, now);

    /// <summary>Refuses a number that is no longer the next, as when the lock was lost with its connection.</summary>
    public static NumberTaken Take(NumberTaken number, NumberSeries? series)
    {
        if (number.Count != NumberSeries.Next(series))
        {
            throw Refuse.Aborted("", "number_overtaken", number.Number);
        }

        return number;
    }
}

internal sealed partial class ReviewApi
{
    public override Task<Document> ApproveReview(SignReviewRequest request, ServerCallContext context) =>
        ApproveAsync(request, context, new(context, request.Credential, standings, peers));

    // The number is printed before it is taken, and the lab's settings are held from the one to the other. It is taken
    // in the transaction that keeps the files, so a failure or a repeat leaves no gap.
    internal Task<Document> ApproveAsync(SignReviewRequest request, ServerCallContext context, SigningCall signing) =>
        journal.OnceAsync(context.LabId(), request, async () =>
        {
            var (caller, review) = (context.Caller(), await ReadAsync(request.VerificationId, context));
            ApproveReviewDecision.Decide(request, review, caller, journal.Now);
            await signing.ConfirmCredentialAsync();

            // A suspension that comes after this answer finds the document when Registry hears of its issue.
            await signing.ConfirmStandardsAsync(review.Cited());

            using var turn = await issuer.TakeTurnAsync();
            await using var held = await journal.HoldAsync(caller.Lab.Id, LabSettings.StreamId);
            var present = (await held.LoadAsync<ReviewState>(request.VerificationId)).State!;
            var signature = ApproveReviewDecision.Decide(request, present, caller, journal.Now);
            var printed = await issuer.PrintAsync(held, caller.Lab, present, signature);
            return await journal.WriteAsync(context, request, work => StoreAsync(work, request, caller, printed));
        });

    private async Task<Document> StoreAsync(
        UnitOfWork work,
        SignReviewRequest request,
        Caller approver,
        PrintedDocument printed
    )
    {
        var settings = await work.LoadAsync<LabSettings>(LabSettings.StreamId);
        if (settings.State?.SealKey is null)
        {
            seals.Adopt(work, settings, printed.Key);
        }

        var review = await work.LoadAsync<ReviewState>(request.VerificationId);
        var series = await work.LoadAsync<NumberSeries>(printed.SeriesId);
        ApproveReviewDecision.Decide(request, review.State!, approver, work.Now);
        series.Append(ApproveReviewDecision.Take(printed.Number, series.State));
        review.Append(printed.Issued);

        work.Keep(printed.Files.Pdf);
        work.Keep(printed.Files.OriginalRecord);
        work.Keep(printed.Files.Dcc);
        work.Publish(
            new DocumentIssued
            {
                Origin = review.Origin(),
                Document = printed.Issued.Document,
                Submission = review.State!.Submission,
            }
        );
        return review.State.Documents[^1].At(work.Now);
    }
}
