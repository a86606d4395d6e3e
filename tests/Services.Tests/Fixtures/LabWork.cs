using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>A lab's daily work, through the public API.</summary>
public static class LabWork
{
    /// <summary>The names of the cases that are usable records.</summary>
    public static IEnumerable<string> Cases =>
        Directory
            .GetFiles(Checkout.PathOf("tests", "cases"), "*.expected.json")
            .Order()
            .Where(path => File.ReadAllText(path).Contains("\"verdict\"", StringComparison.Ordinal))
            .Select(path => Path.GetFileName(path).Replace(".expected.json", "", StringComparison.Ordinal));

    /// <summary>A case with serials of its own, so that it can be in one lab with any others.</summary>
    public static Record Unique(string name)
    {
        var (record, mark) = (Case(name), "-" + TestLab.NewMark());
        foreach (var device in new[] { record.Instrument, record.Standard, record.Meter }.OfType<Device>())
        {
            device.Serial += mark;
        }

        return record;
    }

    public static Record Case(string name) => RecordFile.Read(Checkout.Case(name));

    public static async Task<RegisteredRecord> RegisterAsync(this TestLab lab, Record record) =>
        await lab.Registrar.Client.Register.RegisterFromRecordAsync(
            new() { RequestId = CalibrationClient.NewRequestId(), Record = record }
        );

    /// <summary>Opens a verification with a record, first registering what it names, and gives its id.</summary>
    public static async Task<string> OpenAsync(this TestLab lab, Record record, bool register = true)
    {
        var instrument = register ? (await lab.RegisterAsync(record)).InstrumentId : "";
        return (
            await lab.Verifier.Client.Verifications.OpenVerificationAsync(
                new()
                {
                    RequestId = CalibrationClient.NewRequestId(),
                    Record = record,
                    InstrumentId = instrument,
                }
            )
        ).VerificationId;
    }

    public static async Task<Receipt> RecordAsync(this TestLab lab, string id, Record readings, string reason = "") =>
        await lab.Verifier.Client.Verifications.RecordReadingsAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = id,
                Readings = readings,
                Reason = reason,
            }
        );

    /// <summary>Submits, and waits for the result.</summary>
    public static Task<Verification> SubmitAsync(this TestLab lab, string id) =>
        lab.Verifier.Client.SubmitAsync(id, lab.Verifier.Password);

    /// <summary>Has a submitted record checked, and gives the review that then waits for its approver.</summary>
    public static async Task<Review> CheckAsync(this TestLab lab, string id) =>
        await lab.Checker.Client.Reviews.CheckReviewAsync(
            (await lab.Checker.Client.ReviewAsync(id)).SignatureWith(lab.Checker.Password)
        );

    /// <summary>Takes an open verification to its document. Registry and Scheduling may not have heard of it yet.</summary>
    public static async Task<Document> IssueAsync(this TestLab lab, string id)
    {
        var submitted = await lab.SubmitAsync(id);
        Assert.True(
            submitted.State == Verification.Types.State.InReview,
            $"It is {submitted.State}: {submitted.Evaluation?.Problems}"
        );
        return await Workflow.IssueAsync(id, lab.Checker, lab.Approver);
    }

    public static async Task<Document> IssueAsync(this TestLab lab, Record record, bool register = true) =>
        await lab.IssueAsync(await lab.OpenAsync(record, register));

    public static async Task<Document> WithdrawAsync(
        this TestLab lab,
        Document document,
        string reason,
        bool replace = false
    ) =>
        await lab.Approver.Client.Documents.WithdrawDocumentAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Document = document.Id,
                Reason = reason,
                Replace = replace,
                Credential = lab.Approver.Password,
            }
        );

    /// <summary>Waits until a verification is in a state.</summary>
    public static Task<Verification> InStateAsync(this TestLab lab, string id, Verification.Types.State state) =>
        Eventually.ReadAsync(
            () => lab.Reader.Client.VerificationAsync(id),
            verification => verification.State == state
        );
}
