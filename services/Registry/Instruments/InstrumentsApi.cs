using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Instruments;

internal sealed partial class InstrumentsApi(Journal journal) : InstrumentService.InstrumentServiceBase
{
    public override async Task<Instrument> GetInstrument(GetInstrumentRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var instrument = await session.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
        return instrument.ToMessage(
            (await session.CustomerNamesAsync([instrument.CustomerId])).GetValueOrDefault(instrument.CustomerId, "")
        );
    }

    public override async Task<ListInstrumentsResponse> ListInstruments(
        ListInstrumentsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var (page, next) = await new InstrumentList().PageAsync(
            await FindAsync(session, request),
            request.OrderBy,
            request.PageSize,
            request.PageToken,
            ShowAsync
        );
        return new() { Instruments = { page }, NextPageToken = next };

        async Task<List<Instrument>> ShowAsync(IReadOnlyList<InstrumentState> rows)
        {
            var owners = await session.CustomerNamesAsync(rows.Select(row => row.CustomerId));
            return [.. rows.Select(row => row.ToMessage(owners.GetValueOrDefault(row.CustomerId, "")))];
        }
    }

    public override async Task<VerificationPlan> PlanVerification(
        PlanVerificationRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        return await Preparation.PlanVerification.RunAsync(
            journal,
            session,
            request,
            request.Date.Day() ?? context.Today(journal)
        );
    }

    private static IQueryable<InstrumentState> Filter(IQueryable<InstrumentState> rows, ListInstrumentsRequest request)
    {
        var (serial, customer, status, procedure, mandatory) = (
            Register.Key(request.Serial),
            request.CustomerId,
            request.Status,
            request.Procedure,
            request.Mandatory
        );
        return rows.WhereIf(serial.Length > 0, row => row.SerialKey == serial)
            .WhereIf(customer.Length > 0, row => row.CustomerId == customer)
            .WhereIf(status != Instrument.Types.Status.Unspecified, row => row.Status == status)
            .WhereIf(procedure.Length > 0, row => row.Procedure == procedure)
            .WhereIf(request.HasMandatory, row => row.Mandatory == mandatory);
    }

    /// <summary>Those that pass the filters, and that the query finds by their own names or by their owner's.</summary>
    internal static async Task<IQueryable<InstrumentState>> FindAsync(
        IQuerySession session,
        ListInstrumentsRequest request
    )
    {
        var rows = Filter(session.Query<InstrumentState>(), request);
        if (string.IsNullOrWhiteSpace(request.Query))
        {
            return rows;
        }

        var owners = await session
            .Query<CustomerState>()
            .Holding(request.Query)
            .WherePart("d.data #>> '{details,name}'", request.Query)
            .Select(customer => customer.Id)
            .ToListAsync();
        return rows.HoldingOr(request.Query, "customer_id", [.. owners]);
    }

    private static async Task<IEnumerable<InstrumentState>> LockAndFindAlikeAsync(
        UnitOfWork work,
        InstrumentDetails details
    )
    {
        await work.LockRegisterAsync();
        if (details.CustomerId.Length > 0)
        {
            await work.RequireAsync<CustomerState>(details.CustomerId, "details.customerId");
        }

        return await work.Session.InstrumentsLikeAsync(details);
    }

    private Task<KnownProcedures> ProceduresAsync(ServerCallContext context) =>
        KnownProcedures.LoadAsync(journal, context.LabId(), context.Today(journal));
}

internal sealed class PlanVerificationValidator : AbstractValidator<PlanVerificationRequest>
{
    public PlanVerificationValidator() => RuleFor(request => request.Date).Day();
}
