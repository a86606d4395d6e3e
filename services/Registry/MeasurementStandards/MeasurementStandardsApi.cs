using Calibration.Registry.Entries;
using Calibration.Registry.LabProcedures;
using Calibration.Registry.Standards;
using Google.Protobuf;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.MeasurementStandards;

internal sealed class MeasurementStandardsApi(Journal journal)
    : MeasurementStandardService.MeasurementStandardServiceBase
{
    private const string IdField = "measurementStandardId";

    public override Task<RegisteredMeasurementStandard> RegisterMeasurementStandard(
        RegisterMeasurementStandardRequest request,
        ServerCallContext context
    ) => DescribeAsync(context, request, request.Details, "", work => Task.FromResult(work.NewMeasurementStandard()));

    public override Task<RegisteredMeasurementStandard> ReviseMeasurementStandard(
        ReviseMeasurementStandardRequest request,
        ServerCallContext context
    ) =>
        DescribeAsync(context, request, request.Details, request.Reason, work =>
            work.RequireAsync<MeasurementStandardState>(
                request.MeasurementStandardId,
                IdField,
                request.HasExpectedVersion ? request.ExpectedVersion : null
            )
        );

    public override async Task<RegisteredMeasurementStandard> GetMeasurementStandard(
        GetMeasurementStandardRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var today = context.Today(journal);
        var setUp = await session.RequireAsync<MeasurementStandardState>(request.MeasurementStandardId, IdField);
        var members = (await session.MembersAsync(setUp.Details)).ToLookup(standard => standard.Id);
        var ordered = setUp.Details.StandardIds.Concat(setUp.Details.AuxiliaryIds).SelectMany(id => members[id]);
        return new(setUp.ToMessage(today))
        {
            Standards = { ordered.Select(standard => standard.ToMessage(context.LabId(), today)) },
        };
    }

    public override async Task<ListMeasurementStandardsResponse> ListMeasurementStandards(
        ListMeasurementStandardsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var (page, next) = await session
            .Query<MeasurementStandardState>()
            .Holding(request.Query)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new()
        {
            MeasurementStandards = { page.Select(setUp => setUp.ToMessage(context.Today(journal))) },
            NextPageToken = next,
        };
    }

    private async Task<RegisteredMeasurementStandard> DescribeAsync(
        ServerCallContext call,
        IMessage request,
        MeasurementStandardDetails details,
        string reason,
        Func<UnitOfWork, Task<Loaded<MeasurementStandardState>>> load
    )
    {
        var today = call.Today(journal);
        var procedures = await journal.ProceduresAsync(call.LabId(), today, includeNotInForce: true);
        return await journal.WriteAsync(call, request, async work =>
        {
            await work.LockRegisterAsync();
            var setUp = await load(work);
            var others = await work
                .Session.Query<MeasurementStandardState>()
                .Where(other => other.Id != setUp.Id)
                .ToListAsync();
            var members = await work.Session.MembersAsync(details);
            DescribeMeasurementStandard.Check(
                details,
                others,
                members,
                [.. procedures.Select(procedure => procedure.Id)],
                today
            );
            work.Describe(setUp, details, reason);
            return setUp.State!.ToMessage(today);
        });
    }
}
