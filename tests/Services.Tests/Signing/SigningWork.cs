using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Signing;

/// <summary>Lists of transmitters on one standard, and their signing through the public API.</summary>
internal static class SigningWork
{
    public static Record Transmitter(string serial, string name = "jjg882-annex-d")
    {
        var record = LabWork.Case(name);
        record.Instrument.Serial = serial;
        return record;
    }

    /// <summary>It leaks, so its indication was never tested. It has a standard and a meter of its own.</summary>
    public static Record Leaking(string serial)
    {
        var record = LabWork.Unique("jjg882-leaks");
        record.Instrument.Serial = serial;
        record.Transmitter.Spans.Clear();
        return record;
    }

    public static async Task<string[]> OpenAllAsync(this TestLab lab, params Record[] records)
    {
        var ids = new List<string>();
        foreach (var record in records)
        {
            ids.Add(await lab.OpenAsync(record));
        }

        return [.. ids];
    }

    /// <summary>The verifier's signature on records as they stand.</summary>
    public static async Task<SignManyRequest> SubmissionOfAsync(this TestLab lab, params string[] ids)
    {
        var records = await Task.WhenAll(ids.Select(id => lab.Verifier.Client.VerificationAsync(id)));
        return ListOf(lab.Verifier, ids.Zip(records.Select(record => record.HeadHash)));
    }

    /// <summary>A checker's or approver's signature on records as they stand, once they have come to review.</summary>
    public static async Task<SignManyRequest> SignatureOnAsync(this StaffAccount signer, params string[] ids)
    {
        var reviews = await Task.WhenAll(ids.Select(id => signer.Client.ReviewAsync(id)));
        return ListOf(signer, ids.Zip(reviews.Select(review => review.Submission.ContentHash)));
    }

    public static async Task SubmitAllAsync(this TestLab lab, params string[] ids)
    {
        AllSigned(await lab.Verifier.Client.Submissions.SubmitVerificationsAsync(await lab.SubmissionOfAsync(ids)));
        await lab.Checker.SignatureOnAsync(ids);
    }

    public static async Task CheckAllAsync(this TestLab lab, params string[] ids) =>
        AllSigned(await lab.Checker.Client.Signing.CheckReviewsAsync(await lab.Checker.SignatureOnAsync(ids)));

    /// <summary>Suspends the standard that a record in review used, doubting all its work, and gives the recall's id.</summary>
    public static async Task<string> SuspendStandardOfAsync(this TestLab lab, string id)
    {
        var used = (await lab.Reader.Client.ReviewAsync(id)).Submission.Standards[0];
        var standard = await lab.Registrar.Client.Standards.SuspendStandardAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                StandardId = used.StandardId,
                Reason = "跌落",
                DoubtfulSince = "2020-01-01",
            }
        );
        return standard.Suspensions[^1].RecallId;
    }

    /// <summary>For each record, the reason of its refusal, or nothing.</summary>
    public static IEnumerable<string> Reasons(this SignManyResponse answer) =>
        answer.Outcomes.Select(outcome => outcome.Refusal?.Reason ?? "");

    private static void AllSigned(SignManyResponse answer) =>
        Assert.All(answer.Outcomes, outcome => Assert.Null(outcome.Refusal));

    private static SignManyRequest ListOf(StaffAccount signer, IEnumerable<(string Id, string Hash)> records) =>
        new()
        {
            RequestId = CalibrationClient.NewRequestId(),
            Credential = signer.Password,
            Records = { records.Select(record => new RecordToSign { VerificationId = record.Id, Hash = record.Hash }) },
        };
}
