using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;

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

    private static async ValueTask<Loaded<VerificationState>> LoadOpenAsync(UnitOfWork work, string id)
    {
        var stream = await work.LoadAsync<VerificationState>(id);
        (stream.State ?? throw NoSuch(id)).RequireOpen();
        return stream;
    }

    private static Refusal NoSuch(string id) => Refuse.NotFound("verificationId", "verification_not_found", id);

    private static Receipt ReceiptOf(Loaded<VerificationState> stream, IEnumerable<long>? entries = null) =>
        new()
        {
            VerificationId = stream.Id,
            Version = stream.Version,
            HeadHash = stream.Hash,
            EntryIds = { entries ?? [] },
        };

    // A specimen lab may use the dates of an example.
    private static void RequirePastDate(Record record, Lab lab, DateTimeOffset now)
    {
        if (!lab.Specimen && CivilDates.Parse(record.Date) > lab.DateAt(now))
        {
            throw Refuse.Invalid("date", "future_date", record.Date, lab.DateAt(now));
        }
    }

    /// <summary>Refuses a bad value. A record may still lack any.</summary>
    private static Record RequireSoundValues(Record record) =>
        Evaluator.Faults(record).Where(fault => !fault.Missing).ToList() is { Count: > 0 } faults
            ? throw new RecordException(faults)
            : record;

    private static void Keep(FileContent? file, UnitOfWork work, Loaded<VerificationState> stream)
    {
        if (
            file is not null
            && work.Keep(file.Content.ToByteArray()) is var sha256
            && !stream.State!.Files.Exists(kept => kept.Sha256 == sha256)
        )
        {
            stream.Append(new FileKept(Path.GetFileName(file.Name.Replace('\\', '/')), sha256, file.Content.Length));
        }
    }

    private Task<PreparedRecord> PrepareAsync(Lab lab, PrepareRecordRequest request) =>
        peers.AskAsync(ServiceNames.Registry, lab, registry =>
            new PreparationService.PreparationServiceClient(registry).PrepareRecordAsync(request)
        );
}
