using Calibration.Acquisition.Histories;
using Calibration.Records;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed partial class VerificationApi
{
    public override async Task<Verification> GetVerification(GetVerificationRequest request, ServerCallContext context)
    {
        var events = await EventsAsync(request.VerificationId, context);
        var version = request.HasVersion ? Within(events, request.Version, "version", least: 1) : events.Count;
        var time = request.Time?.ToDateTimeOffset() ?? DateTimeOffset.MaxValue;
        var then = Journal.Fold<VerificationState>(events.Take(version).TakeWhile(envelope => envelope.Time <= time));
        return then
            .State.OrRefuse(() => Refuse.NotFound("time", "not_opened_yet", events[0].Time.ToString("u", null)))
            .ToMessage();
    }

    public override async Task<History> GetHistory(GetHistoryRequest request, ServerCallContext context)
    {
        var events = await EventsAsync(request.VerificationId, context);
        var summaries = new EventSummaries(Journal.Fold<VerificationState>(events).State!.Frame.Value);
        return new()
        {
            Steps =
            {
                from envelope in events
                where envelope.Version > request.AfterVersion
                let summary = summaries.Of(envelope.Data)
                select new History.Types.Step
                {
                    Event = envelope.ToMessage(),
                    Summary = summary.English,
                    SummaryZh = summary.Chinese,
                    Correction = ValueChanges.IsCorrection(envelope.Data),
                },
            },
        };
    }

    public override async Task<Comparison> CompareVersions(CompareVersionsRequest request, ServerCallContext context)
    {
        var events = await EventsAsync(request.VerificationId, context);
        var first = Within(events, request.FromVersion, "fromVersion", least: 0);
        var last = request.HasToVersion ? Within(events, request.ToVersion, "toVersion", least: first) : events.Count;
        return new() { Changes = { events.Take(first..last).SelectMany(ValueChanges.Of) } };
    }

    public override async Task<FileContent> GetSourceFile(GetSourceFileRequest request, ServerCallContext context)
    {
        var state = await ReadAsync(request.VerificationId, context);
        var file = state
            .Files.Find(kept => kept.Sha256 == request.Sha256)
            .OrRefuse(() => Refuse.NotFound("sha256", "file_not_found"));
        return new()
        {
            Name = file.Name,
            Content = ByteString.CopyFrom(await journal.FileAsync(context.LabId(), file.Sha256)),
            MediaType = RecordFile.MediaType(RecordFile.FormatOf(file.Name)),
        };
    }

    private static int Within(IReadOnlyList<EventEnvelope> events, long version, string field, int least)
    {
        if (version < least || version > events.Count)
        {
            throw Refuse.Of(StatusCode.OutOfRange, field, "no_such_version", least, events.Count);
        }

        return (int)version;
    }
}
