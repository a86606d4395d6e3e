using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Registry.Traces;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.DependencyInjection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Registry;

/// <summary>A lab's register, and the other services' side of it: their questions, and their facts in an order that the test chooses.</summary>
internal sealed class Desk(TestLab lab)
{
    public static string NewId => CalibrationClient.NewRequestId();

    public TestLab Lab => lab;

    public CalibrationClient Client => lab.Registrar.Client;

    public Journal Journal => Services.GetRequiredService<Journal>();

    private IServiceProvider Services => lab.System.Deployment.ServicesOf(ServiceNames.Registry);

    public static async Task<Desk> OpenAsync(Systems systems) =>
        new(await (await systems.EmbeddedAsync()).NewLabAsync());

    public static Record Case(string name, Action<Record>? work = null)
    {
        var record = LabWork.Case(name);
        work?.Invoke(record);
        return record;
    }

    public static async Task<ApiError> RefusedAsync(string reason, Task question)
    {
        var error = (await Assert.ThrowsAsync<RefusalException>(() => question)).Error;
        Assert.True(error.Reason == reason, $"It was refused with {error.Reason} and not {reason}: {error.Message}");
        return error;
    }

    public Task<RegisteredRecord> RegisterAsync(Record record) => lab.RegisterAsync(record);

    public Task<PreparedRecord> PrepareAsync(Record record, string roomId = "", string verificationId = "") =>
        AskAsync(client =>
            client.PrepareRecordAsync(
                new()
                {
                    Record = record,
                    RoomId = roomId,
                    VerificationId = verificationId,
                }
            )
        );

    public Task ConfirmAsync(PreparedRecord prepared) =>
        AskAsync(client =>
            client.ConfirmStandardsAsync(new() { Record = prepared.Record, Standards = { prepared.Standards } })
        );

    /// <summary>The fact of a record's document, not yet delivered.</summary>
    public async Task<DocumentIssued> ApproveAsync(Record record)
    {
        await RegisterAsync(record);
        return Approve(await PrepareAsync(record));
    }

    public DocumentIssued Approve(PreparedRecord prepared) =>
        new()
        {
            Origin = new() { LabId = lab.Id, Time = Timestamp.FromDateTimeOffset(Journal.Clock.GetUtcNow()) },
            Document = new() { Id = UnitOfWork.NewId("doc"), Number = "T-" + TestLab.NewMark() },
            Submission = new()
            {
                VerificationId = UnitOfWork.NewId("ver"),
                Record = prepared.Record,
                Evaluation = Evaluator.Evaluate(prepared.Record),
                InstrumentId = prepared.InstrumentId,
                CustomerId = prepared.CustomerId,
                Standards = { prepared.Standards },
            },
        };

    public async Task<DocumentIssued> IssueAsync(Record record)
    {
        var fact = await ApproveAsync(record);
        await DeliverAsync(fact);
        return fact;
    }

    public Task DeliverAsync(DocumentIssued fact) => ActAsync(work => new DocumentFacts().HandleAsync(fact, work));

    public Task WithdrawAsync(DocumentIssued fact) =>
        ActAsync(work =>
            new DocumentFacts().HandleAsync(
                new DocumentWithdrawn
                {
                    Origin = fact.Origin,
                    Document = new(fact.Document) { WithdrawalReason = "数据有误" },
                    Submission = fact.Submission,
                },
                work
            )
        );

    public Task ActAsync(Func<UnitOfWork, Task> decide) =>
        Journal.ActAsync(lab.Id, new() { Id = "test" }, NewId, decide);

    public async Task<Standard> StandardAsync(string id) =>
        await Client.Standards.GetStandardAsync(new() { StandardId = id });

    public async Task<Instrument> InstrumentAsync(string id) =>
        await Client.Instruments.GetInstrumentAsync(new() { InstrumentId = id });

    /// <summary>Suspends a standard, and gives its recall's id.</summary>
    public async Task<string> SuspendAsync(string id, string since = "", StandardValues? values = null) => (
            await Client.Standards.SuspendStandardAsync(
                new()
                {
                    RequestId = NewId,
                    StandardId = id,
                    Reason = "跌落",
                    DoubtfulSince = since,
                    NewValues = values,
                }
            )
        ).Suspensions[^1].RecallId;

    public async Task<IReadOnlyList<RecallEntry>> EntriesAsync(string recallId)
    {
        await Eventually.ReadAsync(
            () => Client.Recalls.GetRecallAsync(new() { RecallId = recallId }).ResponseAsync,
            recall => !recall.Listing
        );
        return (await Client.Recalls.ListRecallEntriesAsync(new() { RecallId = recallId, PageSize = 500 })).Entries;
    }

    private Task<T> AskAsync<T>(
        Func<PreparationService.PreparationServiceClient, Grpc.Core.AsyncUnaryCall<T>> question
    ) =>
        Services
            .GetRequiredService<Peers>()
            .AskAsync(ServiceNames.Registry, lab.Lab, invoker => question(new(invoker)));
}
