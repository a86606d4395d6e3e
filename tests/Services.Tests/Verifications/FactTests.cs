using Calibration.Cli.Work;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Microsoft.Extensions.DependencyInjection;
using Wolverine.Runtime;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Verifications;

public sealed class FactTests(Systems systems)
{
    [Fact]
    public async Task Facts_that_come_twice_late_or_out_of_order_leave_one_true_history()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var id = await lab.OpenAsync(LabWork.Case("red-oil-annex-c"));
        var submitted = await lab.SubmitAsync(id);
        var review = await lab.CheckAsync(id);
        var document = new Document
        {
            Id = "doc_1",
            Number = "JZ-1",
            VerificationId = id,
            Checker = review.Checker,
            Approver = review.Checker,
        };
        var withdrawn = new DocumentWithdrawn
        {
            Origin = Origin(4),
            Document = new(document) { WithdrawalReason = "有误" },
            Submission = review.Submission,
            Replace = true,
        };

        await DeliverAsync(
            "certification",
            new ReviewRequested { Origin = Origin(submitted.Version), Submission = review.Submission }
        );
        await DeliverAsync("acquisition", withdrawn);
        await DeliverAsync(
            "acquisition",
            new DocumentIssued
            {
                Origin = Origin(3),
                Document = document,
                Submission = review.Submission,
            }
        );
        await DeliverAsync("acquisition", withdrawn);
        await DeliverAsync("acquisition", new DocumentWithdrawn(withdrawn) { Origin = Origin(4) });
        await DeliverAsync(
            "acquisition",
            new VerificationEvaluated { Origin = Origin(submitted.Version - 1), Evaluation = submitted.Evaluation }
        );
        await DeliverAsync(
            "acquisition",
            new ReviewReturned
            {
                Origin = Origin(2),
                SubmissionVersion = submitted.Version,
                Reason = "迟到",
            }
        );

        var history = await lab.Auditor.Client.Verifications.GetHistoryAsync(
            new() { VerificationId = id, AfterVersion = submitted.Version }
        );
        Assert.Equal(["document_issued", "document_withdrawn"], history.Steps.Select(step => step.Event.Type));
        Assert.Equal(Stage.Open, (await lab.Reader.Client.VerificationAsync(id)).State);
        Assert.Equal(review, await lab.Reader.Client.ReviewAsync(id));

        FactOrigin Origin(long version) =>
            new()
            {
                Id = UnitOfWork.NewId("fact"),
                LabId = lab.Id,
                StreamId = id,
                StreamVersion = version,
                Actor = review.Checker.Signer,
            };

        Task DeliverAsync(string service, IMessage fact) =>
            new MessageBus(
                lab.System.Deployment.ServicesOf(service).GetRequiredService<IWolverineRuntime>()
            ).InvokeAsync(fact);
    }
}
