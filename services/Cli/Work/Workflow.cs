using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf;
using Grpc.Core;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Cli.Work;

/// <summary>The steps of a verification as a client takes them, waiting where another service has to catch up.</summary>
public static class Workflow
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <exception cref="Contracts.Evaluating.RecordException">The file cannot be read.</exception>
    public static FileContent FileAt(string path) =>
        new() { Name = Path.GetFileName(path), Content = ByteString.CopyFrom(RecordFile.ReadBytes(path)) };

    /// <summary>
    /// Signs the record as it stood at a hash, or as it stands, and waits for its result. If that is late, it is still
    /// SUBMITTED.
    /// </summary>
    public static async Task<Verification> SubmitAsync(
        this CalibrationClient client,
        string id,
        string credential,
        string? headHash = null,
        CancellationToken cancellation = default
    )
    {
        headHash ??= (await client.VerificationAsync(id, cancellation)).HeadHash;
        await client.Verifications.SubmitVerificationAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = id,
                HeadHash = headHash,
                Credential = credential,
            },
            cancellationToken: cancellation
        );
        return await UntilAsync(
            () => client.VerificationAsync(id, cancellation),
            verification => verification.State != Stage.Submitted,
            cancellation
        );
    }

    /// <summary>The review, which may still be on its way to Certification.</summary>
    public static async Task<Review> ReviewAsync(
        this CalibrationClient client,
        string id,
        CancellationToken cancellation = default
    )
    {
        var verification = await UntilAsync(
            () => client.VerificationAsync(id, cancellation),
            found => found.State != Stage.Submitted,
            cancellation
        );
        var version = verification.State == Stage.InReview ? verification.Version : 0;
        return await UntilAsync(
            FindAsync,
            review => version == 0 || review?.Submission.Version >= version,
            cancellation
        ) ?? await GetAsync();

        async Task<Review> GetAsync() =>
            await client.Reviews.GetReviewAsync(new() { VerificationId = id }, cancellationToken: cancellation);

        async Task<Review?> FindAsync()
        {
            try
            {
                return await GetAsync();
            }
            catch (RpcException absent) when (absent.StatusCode == StatusCode.NotFound)
            {
                return null;
            }
        }
    }

    /// <summary>A signature on the submission that a review holds.</summary>
    public static SignReviewRequest SignatureWith(this Review review, string credential) =>
        new()
        {
            RequestId = CalibrationClient.NewRequestId(),
            VerificationId = review.Submission.VerificationId,
            ContentHash = review.Submission.ContentHash,
            Credential = credential,
        };

    /// <summary>Has a record in review checked and approved, and waits until its own history tells of the document.</summary>
    public static async Task<Document> IssueAsync(
        string id,
        StaffAccount checker,
        StaffAccount approver,
        CancellationToken cancellation = default
    )
    {
        var review = await checker.Client.ReviewAsync(id, cancellation);
        await checker.Client.Reviews.CheckReviewAsync(
            review.SignatureWith(checker.Password),
            cancellationToken: cancellation
        );
        var document = await approver.Client.Reviews.ApproveReviewAsync(
            review.SignatureWith(approver.Password),
            cancellationToken: cancellation
        );
        await UntilAsync(
            () => approver.Client.VerificationAsync(id, cancellation),
            verification => verification.DocumentId == document.Id,
            cancellation
        );
        return document;
    }

    public static async Task<Verification> VerificationAsync(
        this CalibrationClient client,
        string id,
        CancellationToken cancellation = default
    ) =>
        await client.Verifications.GetVerificationAsync(new() { VerificationId = id }, cancellationToken: cancellation);

    /// <summary>The first value that is accepted, or the last one after two minutes.</summary>
    public static async Task<T> UntilAsync<T>(
        Func<Task<T>> read,
        Func<T, bool> accepted,
        CancellationToken cancellation = default
    )
    {
        var start = TimeProvider.System.GetTimestamp();
        for (var pause = 40; ; pause = Math.Min(pause * 3 / 2, 1000))
        {
            var value = await read();
            if (accepted(value) || TimeProvider.System.GetElapsedTime(start) > Patience)
            {
                return value;
            }

            await Task.Delay(pause, cancellation);
        }
    }
}
