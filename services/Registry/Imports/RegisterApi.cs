using Calibration.Registry.Entries;
using Grpc.Core;

namespace Calibration.Registry.Imports;

internal sealed partial class RegisterApi(Journal journal, Peers peers) : RegisterService.RegisterServiceBase
{
    // The lab's other streams, such as its members, are not the register's to show.
    private static readonly string[] Prefixes =
    [
        "cus_",
        "ins_",
        "std_",
        "wts_",
        "room_",
        "rce_",
        "mst_",
        "imp_",
        "ord_",
    ];

    public override Task<RegisteredRecord> RegisterFromRecord(
        RegisterFromRecordRequest request,
        ServerCallContext context
    ) => journal.WriteAsync(context, request, work => Preparation.RegisterFromRecord.RunAsync(work, request.Record));

    public override async Task<RegisterHistory> GetRegisterHistory(
        GetRegisterHistoryRequest request,
        ServerCallContext context
    )
    {
        var isEntry = Array.Exists(Prefixes, prefix => request.Id.StartsWith(prefix, StringComparison.Ordinal));
        var events = isEntry ? await journal.EventsAsync(context.LabId(), request.Id) : [];
        if (events.Count == 0)
        {
            throw Register.NotFound("id", request.Id);
        }

        return new() { Events = { events.Select(envelope => envelope.ToMessage()) } };
    }

    public override async Task<ListImportsResponse> ListImports(ListImportsRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var (page, next) = await session
            .Query<ImportState>()
            .WhereIf(request.Kind != LedgerKind.Unspecified, import => import.Kind == request.Kind)
            .NewestAsync(import => import.Id, request.PageSize, request.PageToken);
        return new() { Imports = { page.Select(import => import.Summary) }, NextPageToken = next };
    }
}
