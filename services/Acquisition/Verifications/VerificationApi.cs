using Calibration.Acquisition.Entries;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

/// <summary>The verification service. Each call is in a file of its own.</summary>
internal sealed partial class VerificationApi(
    Journal journal,
    Peers peers,
    IStandings standings,
    Gate gate,
    RequestChecks checks
) : VerificationService.VerificationServiceBase
{
    private readonly Journal journal = journal;

    private static RefusalException NoSuch(string id) =>
        Refuse.NotFound("verificationId", "verification_not_found", id);

    private static async ValueTask<Loaded<VerificationState>> LoadAsync(UnitOfWork work, string id)
    {
        var stream = await work.LoadAsync<VerificationState>(id);
        stream.State.OrRefuse(() => NoSuch(id));
        return stream;
    }

    /// <param name="entryIds">The entries that the receipt names; by default all that the events make.</param>
    internal static Receipt Append(
        Loaded<VerificationState> stream,
        IReadOnlyList<object> events,
        IEnumerable<long>? entryIds = null
    )
    {
        var first = stream.Version + 1;
        stream.Append(events);
        var made = events.Index().Where(each => each.Item is EntryRecorded or EntryCompleted or EntryRemeasured);
        return new()
        {
            VerificationId = stream.Id,
            Version = stream.Version,
            HeadHash = stream.Hash,
            EntryIds = { entryIds ?? made.Select(each => first + each.Index) },
        };
    }

    internal static void Keep(FileContent? file, UnitOfWork work)
    {
        if (file is not null)
        {
            work.Keep(file.Content.ToByteArray());
        }
    }

    private async Task<IReadOnlyList<EventEnvelope>> EventsAsync(string id, ServerCallContext context)
    {
        var events = await journal.EventsAsync(context.LabId(), id);
        if (events is not [{ Data: VerificationOpened }, ..])
        {
            throw NoSuch(id);
        }

        return events;
    }

    private async Task<VerificationState> ReadAsync(string id, ServerCallContext context) =>
        Journal.Fold<VerificationState>(await EventsAsync(id, context)).State!;

    internal static Task<PreparedRecord> AskRegisterAsync(Peers peers, Lab lab, PrepareRecordRequest request) =>
        peers.AskAsync(ServiceNames.Registry, lab, registry =>
            new PreparationService.PreparationServiceClient(registry).PrepareRecordAsync(request)
        );
}
