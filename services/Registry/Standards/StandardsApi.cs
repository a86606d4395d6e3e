using Calibration.Registry.Entries;
using Calibration.Registry.Identity.Labs;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.Standards;

internal sealed class StandardsApi(Journal journal) : StandardService.StandardServiceBase
{
    private delegate Task Step(UnitOfWork work, Loaded<StandardState> standard, Moment moment);

    public override Task<Standard> RegisterStandard(RegisterStandardRequest request, ServerCallContext context) =>
        WriteAsync(context, request, null, async (work, standard, moment) =>
        {
            await DescribeStandard.RunAsync(work, standard, request.Details, "");
            if (request.Certificate is { } certificate)
            {
                await work.CarryOutAsync(
                    standard,
                    Standards.RecordCertificate.Decide(certificate, "", standard.State!, moment)
                );
            }
        });

    public override Task<Standard> ReviseStandard(ReviseStandardRequest request, ServerCallContext context) =>
        WriteAsync(context, request, request.StandardId, (work, standard, _) =>
        {
            Register.RequireVersion(standard.Version, request.HasExpectedVersion ? request.ExpectedVersion : null);
            return DescribeStandard.RunAsync(work, standard, request.Details, request.Reason);
        });

    public override Task<Standard> SetStandardStatus(SetStandardStatusRequest request, ServerCallContext context) =>
        DecideAsync(context, request, request.StandardId, (standard, _) =>
            Standards.SetStandardStatus.Decide(request, standard)
        );

    public override Task<Standard> RecordCertificate(RecordCertificateRequest request, ServerCallContext context) =>
        DecideAsync(context, request, request.StandardId, (standard, moment) =>
            Standards.RecordCertificate.Decide(request.Certificate, request.Reason, standard, moment)
        );

    public override Task<Standard> WithdrawCertificate(WithdrawCertificateRequest request, ServerCallContext context) =>
        DecideAsync(context, request, request.StandardId, (standard, moment) =>
            Standards.WithdrawCertificate.Decide(request, standard, moment)
        );

    public override Task<Standard> RecordIntermediateCheck(
        RecordIntermediateCheckRequest request,
        ServerCallContext context
    ) =>
        DecideAsync(context, request, request.StandardId, (standard, moment) =>
            Standards.RecordIntermediateCheck.Decide(request.Check, standard, moment)
        );

    public override Task<Standard> SuspendStandard(SuspendStandardRequest request, ServerCallContext context) =>
        DecideAsync(context, request, request.StandardId, (standard, moment) =>
            Standards.SuspendStandard.Decide(request, standard, moment)
        );

    public override Task<Standard> ReinstateStandard(ReinstateStandardRequest request, ServerCallContext context) =>
        DecideAsync(context, request, request.StandardId, (standard, moment) =>
            Standards.ReinstateStandard.Decide(request, standard, moment.Today)
        );

    public override Task<Standard> EndLoan(EndLoanRequest request, ServerCallContext context) =>
        DecideAsync(context, request, request.StandardId, (standard, moment) =>
            Standards.EndLoan.Decide(request.LabId, standard, moment.Today)
        );

    public override Task<Standard> LendStandard(LendStandardRequest request, ServerCallContext context) =>
        WriteAsync(context, request, request.StandardId, async (_, standard, moment) =>
        {
            await journal.LabAsync(request.Loan.LabId, "loan.labId");
            standard.Append(Standards.LendStandard.Decide(request.Loan, standard.State!, moment.Today));
        });

    public override async Task<Standard> GetStandard(GetStandardRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        return (await session.KnownStandardAsync(request.StandardId)).ToMessage(
            context.LabId(),
            context.Today(journal)
        );
    }

    public override async Task<ListStandardsResponse> ListStandards(
        ListStandardsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var serial = Register.Key(request.Serial);
        var rows = session
            .KnownStandards()
            .WithoutWeightSets()
            .WhereIf(serial.Length > 0, standard => standard.SerialKey == serial);
        var (page, next) = await rows.Holding(request.Query)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new()
        {
            Standards = { page.Select(standard => standard.ToMessage(context.LabId(), context.Today(journal))) },
            NextPageToken = next,
        };
    }

    private Task<Standard> DecideAsync(
        ServerCallContext call,
        IMessage request,
        string id,
        Func<StandardState, Moment, IEnumerable<object>> decide
    ) =>
        WriteAsync(call, request, id, (work, standard, moment) =>
            work.CarryOutAsync(standard, decide(standard.State!, moment))
        );

    /// <param name="id">Null for a new standard.</param>
    private Task<Standard> WriteAsync(ServerCallContext call, IMessage request, string? id, Step step) =>
        journal.WriteAsync(call, request, async work =>
        {
            await work.LockStandardsAsync();
            var standard = id is null ? work.NewStandard() : await work.LoadAsync<StandardState>(id);
            if (id is not null && standard.State is null)
            {
                throw Refuse.Denied("standard_borrowed", (await work.Session.KnownStandardAsync(id)).Label);
            }

            var (version, today) = (standard.Version, call.Today(journal));
            await step(work, standard, new(work.Now, today));
            work.Announce(standard, version);
            return standard.State!.ToMessage(work.Lab, today);
        });
}
