using Calibration.Registry.Entries;
using Grpc.Core;

namespace Calibration.Registry.Ledgers;

internal sealed class RegisterApi(Journal journal) : RegisterService.RegisterServiceBase
{
    // The lab's other streams, such as its keys, are not the register's to show.
    private static readonly string[] Prefixes = ["cus_", "ins_", "std_", "wts_", "room_", "rce_"];

    public override Task<RegisteredRecord> RegisterFromRecord(RegisterFromRecordRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, change => RecordHeadings.RegisterAsync(change, request.Record));

    public override async Task<RegisterHistory> GetRegisterHistory(GetRegisterHistoryRequest request, ServerCallContext context) =>
        Array.Exists(Prefixes, prefix => request.Id.StartsWith(prefix, StringComparison.Ordinal)) && await journal.EventsAsync(context.LabId(), request.Id) is [_, ..] events
            ? new() { Events = { events.Select(happened => happened.ToMessage()) } }
            : throw Register.NotFound("id", request.Id);
}
