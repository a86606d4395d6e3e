using System.Text.Json.Serialization;
using Calibration.Acquisition.Entries;
using FluentValidation;
using Grpc.Core;
using Marten;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Acquisition.Verifications;

/// <summary>What lists show of a verification. A reading does not touch it.</summary>
public sealed record VerificationRow(string Id, Progress Progress, VerificationSummary Summary)
    : IState<VerificationRow>,
        ISearchable
{
    public Stage Stage => Progress.Stage;

    public string InstrumentId => Summary.InstrumentId;

    public string OpenedBy => Summary.OpenedBy.Id;

    public string SearchText =>
        Search.Text(Summary.InstrumentName, Summary.Serial, Summary.Customer, Progress.DocumentNumber);

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    public static VerificationRow? After(VerificationRow? state, EventEnvelope envelope)
    {
        var summary = state?.Summary.Clone() ?? new() { Id = envelope.StreamId, OpenedBy = envelope.Actor };
        switch (envelope.Data)
        {
            case VerificationOpened opened:
                summary.InstrumentId = opened.InstrumentId;
                Head(opened.Heading);
                break;
            case HeadingCorrected corrected:
                Head(corrected.Heading);
                break;
            case SettingRecorded setting:
                Set(setting.Subject, setting.Value);
                break;
            case EntryRemeasured again:
                Set(again.Subject, again.Value);
                break;
            case EntryStruck struck:
                Set(struck.Subject, new());
                break;
            case RecordEvaluated evaluated:
                summary.Verdict = evaluated.Evaluation.Verdict;
                break;
        }

        var progress = (state?.Progress ?? Progress.Opened).After(envelope.Data);
        (summary.State, summary.Reason, summary.DocumentNumber) = (
            progress.Stage,
            progress.Reason,
            progress.DocumentNumber
        );
        return new(envelope.StreamId, progress, summary);

        void Head(Record heading) =>
            (summary.Procedure, summary.Kind, summary.InstrumentName, summary.Serial) = (
                heading.Procedure,
                heading.Kind,
                heading.Instrument?.Name ?? "",
                heading.Instrument?.Serial ?? ""
            );

        void Set(string subject, Record value) =>
            (summary.Date, summary.Customer) = (
                subject == "date" ? value.Date : summary.Date,
                subject == "customer" ? value.Customer : summary.Customer
            );
    }
}

internal sealed class VerificationRows : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        // This saves each write a round trip. The row is then folded before the stream's version is checked, which it bears: no event makes it throw.
        store.Events.AppendMode = JasperFx.Events.EventAppendMode.QuickWithServerTimestamps;
        store.Indexes<VerificationRow>("Lab Stage Id", "Lab InstrumentId Id", "Lab OpenedBy Id");
        store
            .Snapshot<VerificationRow>(
                "verification",
                typeof(VerificationOpened),
                typeof(HeadingCorrected),
                typeof(SettingRecorded),
                typeof(EntryRemeasured),
                typeof(EntryStruck),
                typeof(RecordSubmitted),
                typeof(RecordEvaluated),
                typeof(RecordReturned),
                typeof(IssueNoted),
                typeof(DocumentWithdrawalNoted),
                typeof(VerificationAbandoned)
            )
            .Duplicate(row => row.Grams, "text[]", configure: Search.Index);
    }
}

internal sealed class VerificationList()
    : SortedListing<VerificationRow, VerificationSummary>(
        ServiceNames.Acquisition,
        "verification",
        summary => summary.Id,
        new(
            "device",
            "coalesce(data #>> '{summary,instrumentName}', '') || ' ' || coalesce(data #>> '{summary,serial}', '')",
            summary => $"{summary.InstrumentName} {summary.Serial}"
        ),
        new("customer", "data #>> '{summary,customer}'", summary => summary.Customer),
        new("date", "data #>> '{summary,date}'", summary => summary.Date),
        new("number", "data #>> '{summary,documentNumber}'", summary => summary.DocumentNumber)
    );

internal sealed class ListVerificationsValidator : AbstractValidator<ListVerificationsRequest>
{
    public ListVerificationsValidator()
    {
        RuleFor(request => request.From).Date();
        RuleFor(request => request.To).Date();
    }
}

internal sealed partial class VerificationApi
{
    public override async Task<ListVerificationsResponse> ListVerifications(
        ListVerificationsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var rows = session
            .Query<VerificationRow>()
            .WhereIf(request.State != Stage.Unspecified, row => row.Stage == request.State)
            .WhereIf(request.InstrumentId.Length > 0, row => row.InstrumentId == request.InstrumentId)
            .WhereIf(request.OpenedBy.Length > 0, row => row.OpenedBy == request.OpenedBy)
            .WhereLike("summary", new VerificationSummary { Procedure = request.Procedure, Verdict = request.Verdict })
            .WhereDays("d.data #>> '{summary,date}'", request.From, request.To)
            .Holding(request.Query);
        var (page, next) = await new VerificationList().PageAsync(
            rows,
            request.OrderBy,
            request.PageSize,
            request.PageToken,
            row => row.Summary
        );
        return new() { Verifications = { page }, NextPageToken = next };
    }
}
