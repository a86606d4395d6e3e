using System.Text.Json.Serialization;
using Calibration.Registry.Entries;
using Marten;

namespace Calibration.Registry.Instruments;

[Event("instrument_registered")]
public sealed record InstrumentRegistered(InstrumentDetails Details);

[Event("instrument_revised")]
public sealed record InstrumentRevised(InstrumentDetails Details, string Reason);

[Event("instrument_status_set")]
public sealed record InstrumentStatusSet(Instrument.Types.Status Status, string Reason);

/// <param name="IssuedAt">When its document was issued, which orders the results of one day; null for a paper result.</param>
[Event("result_recorded")]
public sealed record ResultRecorded(InstrumentResult Result, DateTimeOffset? IssuedAt = null);

[Event("result_withdrawn")]
public sealed record ResultWithdrawn(string ResultId, string Reason);

/// <summary>The instrument is again as it was before an import.</summary>
/// <param name="Details">Null if the import added it, and it is now gone.</param>
[Event("instrument_import_undone")]
public sealed record InstrumentImportUndone(
    string ImportId,
    InstrumentDetails? Details,
    Instrument.Types.Status Status,
    IReadOnlyList<ResultRecorded> Results
);

/// <param name="Results">By date, the latest last.</param>
public sealed record InstrumentState(
    string Id,
    long Revision,
    InstrumentDetails Details,
    Instrument.Types.Status Status,
    IReadOnlyList<ResultRecorded> Results
) : IState<InstrumentState>, ISearchable
{
    public string SerialKey => Register.Key(Details.Device.Serial);

    public string CustomerId => Details.CustomerId;

    public string Procedure => Details.Procedure;

    public bool Mandatory => Details.Mandatory;

    public string SearchText =>
        Search.Text(
            Details.Device.Name,
            Details.Device.Serial,
            Details.Device.Model,
            Details.Device.Manufacturer,
            Details.AssetNumber,
            Details.Location
        );

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    /// <summary>The results that have not been withdrawn. An in-service check counts only if it failed.</summary>
    [JsonIgnore]
    public IEnumerable<InstrumentResult> Standing =>
        Results
            .Select(entry => entry.Result)
            .Where(result =>
                !result.Withdrawn && result is not { Kind: Record.Types.Kind.InService, Verdict: Verdict.Pass }
            );

    public static InstrumentState? After(InstrumentState? state, EventEnvelope envelope)
    {
        var next = envelope.Data switch
        {
            InstrumentRegistered registered => new(
                envelope.StreamId,
                0,
                registered.Details,
                Instrument.Types.Status.InService,
                []
            ),
            InstrumentRevised revised => state! with { Details = revised.Details },
            InstrumentStatusSet set => state! with { Status = set.Status },
            ResultRecorded recorded => state!.With(recorded),
            ResultWithdrawn withdrawn => state!.Without(withdrawn.ResultId),
            InstrumentImportUndone { Details: { } details } undone => new(
                envelope.StreamId,
                0,
                details,
                undone.Status,
                undone.Results
            ),
            InstrumentImportUndone => null,
            _ => state,
        };
        return next is null ? null : next with { Revision = envelope.Version };
    }

    /// <summary>The last certificate with values up to and including a day, leaving out one verification's own.</summary>
    public InstrumentResult? ResultBefore(DateOnly day, string procedure, string verificationId) =>
        Standing.LastOrDefault(result =>
            result.Verdict != Verdict.Fail
            && result.Values.Count > 0
            && DayOf(result) <= day
            && result.Procedure.Or(procedure) == procedure
            && (result.Paper || result.VerificationId != verificationId)
        );

    /// <summary>The standing result that has this one's number or, if either has none, its date.</summary>
    public InstrumentResult? Twin(InstrumentResult result) =>
        Results
            .Select(entry => entry.Result)
            .LastOrDefault(other =>
                !(other.Paper && other.Withdrawn)
                && (
                    other.Number.Length > 0 && result.Number.Length > 0
                        ? other.Number == result.Number
                        : other.Date == result.Date && (result.Date.Length > 0 || other.ValidUntil == result.ValidUntil)
                )
            );

    public Instrument ToMessage(string customer) =>
        new()
        {
            Id = Id,
            Version = Revision,
            Details = Details,
            Customer = customer,
            Status = Status,
            Results = { Results.Select(entry => entry.Result) },
            Verdict = Standing.LastOrDefault()?.Verdict ?? Verdict.Unspecified,
            ValidUntil = Standing.LastOrDefault() is { Verdict: not Verdict.Fail } last ? last.ValidUntil : "",
        };

    private InstrumentState With(ResultRecorded recorded) =>
        this with
        {
            Results =
            [
                .. Results.Append(recorded).OrderBy(entry => DayOf(entry.Result)).ThenBy(entry => entry.IssuedAt),
            ],
        };

    private InstrumentState Without(string resultId)
    {
        return this with
        {
            Results = [.. Results.Select(entry => entry.Result.Id == resultId ? Withdrawn(entry) : entry)],
        };

        static ResultRecorded Withdrawn(ResultRecorded entry) =>
            entry with
            {
                Result = new(entry.Result) { Withdrawn = true },
            };
    }

    // A ledger may give only the end of validity. Such a result is placed two years before that, the longest interval.
    private static DateOnly? DayOf(InstrumentResult result) =>
        result.Date.Day() ?? result.ValidUntil.Day()?.AddYears(-2);
}

internal sealed class InstrumentsModule : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store
            .Snapshot<InstrumentState>(
                "instruments",
                typeof(InstrumentRegistered),
                typeof(InstrumentRevised),
                typeof(InstrumentStatusSet),
                typeof(ResultRecorded),
                typeof(ResultWithdrawn),
                typeof(InstrumentImportUndone)
            )
            .Duplicate(instrument => instrument.Grams, "text[]", configure: Search.Index);
        store.Indexes<InstrumentState>(
            "Lab SerialKey",
            "Lab CustomerId Id",
            "Lab Status Id",
            "Lab Procedure Id",
            "Lab Mandatory Id"
        );
    }
}
