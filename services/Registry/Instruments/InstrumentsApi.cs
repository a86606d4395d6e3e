using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Preparation;
using Grpc.Core;

namespace Calibration.Registry.Instruments;

internal sealed class InstrumentsApi(Journal journal) : InstrumentService.InstrumentServiceBase
{
    public override Task<Instrument> RegisterInstrument(RegisterInstrumentRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, work => DescribeAsync(work, work.NewInstrument(), request.Details, ""));

    public override Task<Instrument> ReviseInstrument(ReviseInstrumentRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var instrument = await work.RequireAsync<InstrumentState>(
                request.InstrumentId,
                "instrumentId",
                request.HasExpectedVersion ? request.ExpectedVersion : null
            );
            return await DescribeAsync(work, instrument, request.Details, request.Reason);
        });

    public override Task<Instrument> SetInstrumentStatus(
        SetInstrumentStatusRequest request,
        ServerCallContext context
    ) => journal.WriteAsync(context, request, async work =>
        {
            var instrument = await work.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
            return await work.SaveAsync(
                instrument,
                instrument.State!.Status == request.Status
                    ? []
                    : [new InstrumentStatusSet(request.Status, request.Reason)]
            );
        });

    public override Task<Instrument> RecordPaperResult(RecordPaperResultRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var instrument = await work.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
            Register.RefuseFuture(request.Result.Date, "result.date", context.Today(journal));
            return instrument.State!.Twin(request.Result) is { } twin
                ? throw Refuse.Exists("result.number", "result_exists", twin.Number.Or(twin.Date).Or(twin.ValidUntil))
                : await work.SaveAsync(instrument, InstrumentBook.FromPaper(request.Result));
        });

    public override Task<Instrument> StrikePaperResult(StrikePaperResultRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var instrument = await work.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
            return instrument.State!.Results.FirstOrDefault(entry => entry.Result.Id == request.ResultId)?.Result switch
            {
                null => throw Register.NotFound("resultId", request.ResultId),
                { Paper: false } => throw Refuse.Precondition("resultId", "result_not_paper"),
                var result => await work.SaveAsync(
                    instrument,
                    result.Withdrawn ? [] : [new ResultWithdrawn(result.Id, request.Reason)]
                ),
            };
        });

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
        var (page, next) = await Filter(session.Query<InstrumentState>(), request)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        List<InstrumentState> instruments = [.. page];
        var owners = await session.CustomerNamesAsync(instruments.Select(instrument => instrument.CustomerId));
        return new()
        {
            Instruments =
            {
                instruments.Select(instrument =>
                    instrument.ToMessage(owners.GetValueOrDefault(instrument.CustomerId, ""))
                ),
            },
            NextPageToken = next,
        };
    }

    public override async Task<VerificationPlan> PlanVerification(
        PlanVerificationRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        return await Planning.PlanAsync(session, request, request.Date.Day() ?? context.Today(journal));
    }

    internal static IQueryable<InstrumentState> Filter(IQueryable<InstrumentState> rows, ListInstrumentsRequest request)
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
            .WhereIf(request.HasMandatory, row => row.Mandatory == mandatory)
            .Holding(request.Query);
    }

    private static async Task<Instrument> DescribeAsync(
        UnitOfWork work,
        Loaded<InstrumentState> instrument,
        InstrumentDetails details,
        string reason
    )
    {
        if (details.CustomerId.Length > 0)
        {
            await work.RequireAsync<CustomerState>(details.CustomerId, "details.customerId");
        }

        await work.LockRegisterAsync();
        var namesakes = await work.Session.InstrumentsWithAsync(details.Device.Serial);
        return
            namesakes.FirstOrDefault(other => other.Id != instrument.Id && other.Details.Device.MayBe(details.Device))
                is { } same
            ? throw Refuse.Exists("details.device.serial", "instrument_exists", same.Details.Device.Name, same.Id)
            : await work.SaveAsync(
                instrument,
                InstrumentBook.Describe(instrument.State, new(details) { Device = details.Device.Nameplate() }, reason)
            );
    }
}
