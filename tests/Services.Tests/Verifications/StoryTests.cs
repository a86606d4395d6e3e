using Calibration.Acquisition.Entries;
using Calibration.Cli.Work;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Documents;
using Calibration.Services.Tests.Scheduling;
using Grpc.Core;
using static Calibration.Contracts.Client.CalibrationClient;
using Record = Calibration.Contracts.V1.Record;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Verifications;

public sealed class StoryTests(Systems systems)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_gauge_is_certified_and_a_year_later_fails_on_drift_unseen_by_another_lab(bool distributed)
    {
        var system = await systems.SharedAsync(distributed);
        var lab = await system.NewLabAsync();
        var record = LabWork.Case("jjg59-60mpa-first");
        record.Date = "2025-03-12";
        await lab.RegisterAsync(record);

        var first = await TakeReadingsAsync(lab, record);
        var returned = await ReturnAndMendAsync(lab, first);
        var certificate = await lab.IssueAsync(first);

        Assert.Equal((Document.Types.Kind.Certificate, "2026-03-11"), (certificate.Kind, certificate.ValidUntil));
        Assert.NotEqual(returned.Submission.ContentHash, certificate.Approver.Hash);
        Assert.Equal(
            3,
            new[] { certificate.Verifier, certificate.Checker, certificate.Approver }
                .DistinctBy(signature => signature.Signer.Id)
                .Count()
        );
        var pdf = await lab.Reader.Client.Documents.DownloadDocumentAsync(new() { Document = certificate.Number });
        Assert.Equal(
            (true, certificate.SealSha256),
            (
                PdfSeal.Verify(pdf.Content.ToByteArray()).Intact,
                PdfSeal.Verify(pdf.Content.ToByteArray()).CertificateSha256
            )
        );

        var history = await lab.Auditor.Client.Verifications.GetHistoryAsync(new() { VerificationId = first });
        Assert.Equal(
            [
                "entry_remeasured",
                "verification_submitted",
                "verification_evaluated",
                "review_returned",
                "verification_submitted",
                "verification_evaluated",
                "document_issued",
            ],
            history
                .Steps.Skip(1)
                .Select(step => step.Event.Type)
                .Where(type => !type.EndsWith("_recorded", StringComparison.Ordinal))
        );
        Assert.Equal(
            history.Steps.SkipLast(1).Select(step => step.Event.Hash),
            history.Steps.Skip(1).Select(step => step.Event.PreviousHash)
        );

        var result = (await lab.Reader.Client.VerificationAsync(first)).Evaluation;
        Assert.Equal(Evaluator.Evaluate(record).Values, result.Values);
        Assert.Equal(
            "2026-03-11",
            (await lab.DueAsync(certificate.InstrumentId, item => item.Number == certificate.Number)).DueDate
        );
        var notice = await VerifyWornGaugeAsync(lab, record, certificate, result);
        await lab.DueAsync(notice.InstrumentId, item => item.Number == notice.Number);
        var failed = Assert.Single(await lab.ListDueAsync(new() { Kind = DueItem.Types.Kind.Instrument }));
        Assert.Equal((DueItem.Types.State.Failed, "2026-03-10"), (failed.State, failed.DueDate));

        var other = await system.NewLabAsync();
        Assert.Empty((await other.Reader.Client.Verifications.ListVerificationsAsync(new())).Verifications);
        Assert.Empty((await other.Reader.Client.Documents.ListDocumentsAsync(new())).Documents);
        Assert.Empty(await other.ListDueAsync(new()));
        await Refused.WithAsync("DUE_NOT_FOUND", other.Reader.Client.Schedule.GetDueAsync(new() { Id = failed.Id }));
        Assert.Empty((await other.Reader.Client.Reviews.ListReviewsAsync(new())).Reviews);
        Assert.Equal(StatusCode.NotFound, (await Refused.ByAsync(other.Reader.Client.VerificationAsync(first))).Code);
        Assert.Equal(
            StatusCode.NotFound,
            (
                await Refused.ByAsync(
                    other.Reader.Client.Documents.DownloadDocumentAsync(new() { Document = notice.Id })
                )
            ).Code
        );
        await Refused.WithAsync("INSTRUMENT_UNKNOWN", other.OpenAsync(record, register: false));
    }

    // One value at a time, with a slip at the third balance that is then measured again.
    private static async Task<string> TakeReadingsAsync(TestLab lab, Record record)
    {
        var id = await lab.OpenAsync(
            new()
            {
                Procedure = record.Procedure,
                Kind = record.Kind,
                Date = record.Date,
                Instrument = new() { Serial = record.Instrument.Serial },
                Standard = new() { Serial = record.Standard.Serial },
            },
            register: false
        );
        var pieces = SentEntry.Split(record);
        var third = pieces.Where(piece => EntryLeaf.Of(piece.Value).Kind == EntryKind.Balance).ElementAt(2).Value;
        var slip = third.Clone();
        slip.PistonGauge.CrossFloat.Points[0].Test.MassKg += 0.01;
        foreach (var piece in pieces)
        {
            await lab.RecordAsync(id, piece.Value.Equals(third) ? slip : piece.Value);
            if (piece.Value.Equals(third))
            {
                await Refused.WithAsync("REASON_NEEDED", lab.RecordAsync(id, third));
                await lab.RecordAsync(id, third, "漏记 10 g 小砝码");
            }
        }

        var kept = (await lab.Verifier.Client.VerificationAsync(id)).Record.PistonGauge.CrossFloat.Points.Single(
            point => point.Superseded.Length > 0
        );
        Assert.Equal(
            (slip.PistonGauge.CrossFloat.Points[0].Test.MassKg, "漏记 10 g 小砝码"),
            (kept.Test.MassKg, kept.Superseded)
        );
        return id;
    }

    private static async Task<Review> ReturnAndMendAsync(TestLab lab, string id)
    {
        await lab.SubmitAsync(id);
        await lab.CheckAsync(id);
        var returned = await lab.Approver.Client.Reviews.ReturnReviewAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Reason = "请补充备注",
            }
        );
        Assert.Null(returned.Checker);
        Assert.Equal("请补充备注", (await lab.InStateAsync(id, Stage.Open)).Reason);
        await lab.RecordAsync(id, new() { Remarks = "活塞已清洗" });
        return returned;
    }

    private static async Task<Document> VerifyWornGaugeAsync(
        TestLab lab,
        Record first,
        Document certificate,
        Evaluation earlier
    )
    {
        var later = first.Clone();
        (later.Kind, later.Date) = (Record.Types.Kind.Subsequent, "2026-03-10");
        foreach (var point in later.PistonGauge.CrossFloat.Points)
        {
            point.Test.MassKg *= 1.0003;
        }

        await Eventually.ReadAsync(
            async () =>
                await lab.Verifier.Client.Instruments.PlanVerificationAsync(
                    new()
                    {
                        InstrumentId = certificate.InstrumentId,
                        Kind = later.Kind,
                        Date = later.Date,
                    }
                ),
            plan => plan.ToString().Contains("apMaxCm2", StringComparison.Ordinal)
        );
        var notice = await lab.IssueAsync(later, register: false);

        var verification = await lab.Reader.Client.VerificationAsync(notice.VerificationId);
        Assert.Equal(earlier.Values["a0Cm2"], verification.Record.PistonGauge.Previous.A0Cm2, 1e-6);
        Assert.Equal(earlier.Values["apMaxCm2"], verification.Record.PistonGauge.Previous.ApMaxCm2, 1e-6);
        Assert.Equal(0.03, verification.Evaluation.Values["a0DriftPercent"], 1e-3);
        Assert.Equal((Document.Types.Kind.Notice, Verdict.Fail, ""), (notice.Kind, notice.Verdict, notice.ValidUntil));
        return notice;
    }
}
