using Calibration.Cli.Work;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Faults.Work;

/// <summary>What happens to a verification after its readings.</summary>
internal enum Fate
{
    Approved,
    ReturnedThenApproved,
    WithdrawnThenReplaced,
    Withdrawn,
}

/// <summary>One verification, from the instrument's registration to its last document.</summary>
internal sealed class Job(StaffedLab lab, Repeater repeater, Fate fate, bool keepsRequestIds)
{
    private readonly StaffAccount verifier = lab.Accounts[Role.Verifier];
    private readonly StaffAccount checker = lab.Accounts[Role.Checker];
    private readonly StaffAccount approver = lab.Accounts[Role.Approver];

    public StaffedLab Lab => lab;

    public Fate Fate => fate;

    public string Id { get; private set; } = "";

    public string InstrumentId { get; private set; } = "";

    public Station Station { get; private set; } = null!;

    public int Remeasurements { get; private set; }

    /// <summary>The answers to its approvals, in order.</summary>
    public List<Document> Documents { get; } = [];

    /// <summary>The ids of those that were then withdrawn.</summary>
    public HashSet<string> Withdrawn { get; } = [];

    /// <summary>What it is doing, for the report of a run that does not end.</summary>
    public string Step { get; private set; } = "opening";

    public bool Finished { get; private set; }

    private static string NewId => CalibrationClient.NewRequestId();

    public async Task OpenAsync()
    {
        var heading = Sample.Heading("SN-" + NewId[^10..]);
        var registration = new RegisterFromRecordRequest { RequestId = NewId, Record = heading };
        InstrumentId = (
            await repeater.WriteAsync(options =>
                lab.Accounts[Role.Registrar].Client.Register.RegisterFromRecordAsync(registration, options)
            )
        ).InstrumentId;

        var opening = new OpenVerificationRequest
        {
            RequestId = NewId,
            Record = heading,
            InstrumentId = InstrumentId,
        };
        Id = (
            await repeater.WriteAsync(options => verifier.Client.Verifications.OpenVerificationAsync(opening, options))
        ).VerificationId;
        Station = new(verifier.Client, repeater, Id, keepsRequestIds);
        repeater.Notebook.Jobs.Enqueue(this);
    }

    public async Task MeasureAsync()
    {
        Step = "taking readings";
        var readings = Sample.Readings();
        await SinglyAsync(readings[..10]);

        // Two writers on one stream, and mostly at different replicas.
        await Task.WhenAll(
            Station.StreamAsync(readings[10..]),
            SinglyAsync(Enumerable.Range(30, 6).Select(Sample.Temperature))
        );
        await RemeasureAsync();

        async Task SinglyAsync(IEnumerable<Record> values)
        {
            foreach (var value in values)
            {
                await Station.RecordAsync(value);
            }
        }
    }

    public async Task ConcludeAsync()
    {
        var review = await SubmitAndCheckAsync();
        if (fate == Fate.ReturnedThenApproved)
        {
            var request = new ReturnReviewRequest
            {
                RequestId = NewId,
                VerificationId = Id,
                Reason = "请复测一点",
            };
            await repeater.WriteAsync(options => approver.Client.Reviews.ReturnReviewAsync(request, options));
            review = await ReworkAsync();
        }

        await ApproveAsync(review);
        if (fate is Fate.Withdrawn or Fate.WithdrawnThenReplaced)
        {
            // Without waiting for the others to hear of the issue, so that the withdrawal may overtake it.
            var request = new WithdrawDocumentRequest
            {
                RequestId = NewId,
                Document = Documents[0].Id,
                Reason = "读数有误",
                Replace = fate != Fate.Withdrawn,
                Credential = approver.Password,
            };
            Withdrawn.Add(
                (
                    await repeater.WriteAsync(options =>
                        approver.Client.Documents.WithdrawDocumentAsync(request, options)
                    )
                ).Id
            );
        }

        if (fate == Fate.WithdrawnThenReplaced)
        {
            await ApproveAsync(await ReworkAsync());
        }

        await InStageAsync(fate == Fate.Withdrawn ? Stage.Withdrawn : Stage.Issued);
        Finished = true;
    }

    private Task RemeasureAsync() =>
        Station.RecordAsync(
            Sample.Point(Sample.Points[7 * ++Remeasurements], microamperesMore: -1),
            "示值未稳定，复测"
        );

    private async Task<Review> ReworkAsync()
    {
        await InStageAsync(Stage.Open);
        await RemeasureAsync();
        return await SubmitAndCheckAsync();
    }

    private async Task<Review> SubmitAndCheckAsync()
    {
        Step = "submitting";
        var submission = new SubmitVerificationRequest
        {
            RequestId = NewId,
            VerificationId = Id,
            HeadHash = (await InStageAsync(Stage.Open)).HeadHash,
            Credential = verifier.Password,
        };
        var submitted = await repeater.WriteAsync(options =>
            verifier.Client.Verifications.SubmitVerificationAsync(submission, options)
        );

        Step = "waiting for its review";
        var review = await repeater.UntilAsync(
            options => checker.Client.Reviews.GetReviewAsync(new() { VerificationId = Id }, options),
            found => found.Submission.Version > submitted.Version
        );
        Step = "being checked";
        var signature = review.SignatureWith(checker.Password);
        return await repeater.WriteAsync(options => checker.Client.Reviews.CheckReviewAsync(signature, options));
    }

    private async Task ApproveAsync(Review review)
    {
        Step = "being approved";
        var signature = review.SignatureWith(approver.Password);
        Documents.Add(
            await repeater.WriteAsync(options => approver.Client.Reviews.ApproveReviewAsync(signature, options))
        );
    }

    private Task<Verification> InStageAsync(Stage stage)
    {
        Step = $"waiting to be {stage}";
        return repeater.UntilAsync(
            options => verifier.Client.Verifications.GetVerificationAsync(new() { VerificationId = Id }, options),
            found => found.State == stage
        );
    }
}
