using System.Collections.Frozen;
using System.Globalization;
using System.Text.Json;
using Calibration.Acquisition.Verifications;
using Calibration.Contracts.Evaluating;
using Calibration.Ledger;
using Calibration.ServiceDefaults.MerkleLog;
using Calibration.ServiceDefaults.Replaying;

namespace Calibration.Acquisition.Audit.Replays;

/// <summary>Folds a verification's events as they were found, and recomputes each result from the readings before it.</summary>
internal sealed class VerificationReplay(string id, AuditFindings findings)
{
    private static readonly FrozenDictionary<string, Type> Types = typeof(VerificationState)
        .Assembly.GetTypes()
        .Where(type => EventAttribute.NameOf(type) is not null)
        .ToFrozenDictionary(type => EventAttribute.NameOf(type)!);

    // Each document, with the version of the result that it rests on.
    private readonly List<(long Result, Document Document)> issued = [];
    private VerificationState? state;

    public string Id => id;

    /// <summary>The version of the last event.</summary>
    public long Length { get; private set; }

    /// <summary>False once an event could not be replayed.</summary>
    public bool Readable { get; private set; } = true;

    public List<ReplayedResult> Outcomes { get; } = [];

    /// <summary>The state at each result, by its version.</summary>
    public Dictionary<long, VerificationState> Evaluated { get; } = [];

    /// <summary>The events that tell of an issue or a withdrawal.</summary>
    public List<EventEnvelope> Notes { get; } = [];

    public List<KeptFile> Files { get; } = [];

    public VerificationReplay Run(IEnumerable<ChainedEvent> events)
    {
        foreach (var stored in events)
        {
            Take(stored);
        }

        Outcomes.FindAll(result => result.Differences.Count > 0).ForEach(Report);
        return this;
    }

    private void Take(ChainedEvent stored)
    {
        var link = stored.Link;
        var place = new Place(link.Service, id, Length = link.Version);
        try
        {
            if (Readable)
            {
                Apply(
                    place,
                    new(
                        JsonSerializer.Deserialize(stored.Data.Span, Types[link.Type], EventJson.Options)!,
                        link.Lab,
                        id,
                        link.Version,
                        new()
                        {
                            Id = link.ActorId,
                            Name = link.ActorName,
                            KeyId = link.ActorKey,
                        },
                        DateTimeOffset.Parse(link.Time, CultureInfo.InvariantCulture),
                        link.Request,
                        link.Previous,
                        stored.Hash
                    )
                );
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The fold trusts its events, and a forged one can break it in any way.
            (Readable, findings.Report.Recomputes) = (false, false);
            findings.Add("event_unreadable", place);
        }
    }

    private void Apply(Place place, EventEnvelope envelope)
    {
        var before = state;
        state = VerificationState.After(state, envelope);
        if (state is null)
        {
            throw new InvalidDataException("The history does not begin with an opening.");
        }
        switch (envelope.Data)
        {
            case RecordSubmitted submitted when submitted.SignedHash != envelope.PreviousHash:
                findings.Add("signature_unbound", place);
                break;
            case RecordEvaluated evaluated:
                if (before!.Submitted?.Version != evaluated.Submission || before.Last.Version != evaluated.Submission)
                {
                    findings.Add("signature_unbound", place);
                }

                Recompute(place, state);
                break;
            case FileKept file:
                Files.Add(KeptFile.Source(place, file.Name, file.Sha256));
                break;
            case IssueNoted noted:
                issued.Add((state.Evaluated?.Version ?? 0, noted.Document));
                Notes.Add(envelope);
                break;
            case DocumentWithdrawalNoted:
                Notes.Add(envelope);
                break;
        }
    }

    private void Recompute(Place place, VerificationState evaluated)
    {
        var result = ResultReplay.Of(evaluated.Compose(), evaluated.Evaluation!);
        (result.VerificationId, result.Version) = (id, place.Version);
        Outcomes.Add(result);
        Evaluated[place.Version] = evaluated;
        findings.Report.ResultCount++;
    }

    private void Report(ReplayedResult result)
    {
        var documents = issued.FindAll(each => each.Result == result.Version);
        var sameVersion = result.Recorded.IsOfThisVersion();

        // Work that was returned and mended is judged by what came of it.
        result.Superseded = !sameVersion && documents.Count == 0 && result.Version != Outcomes[^1].Version;
        if (result.Superseded)
        {
            return;
        }

        findings.AddDifference(
            sameVersion ? "result_differs" : "calculation_differs",
            new(ServiceNames.Acquisition, id, result.Version),
            result.ReasonText(),
            result.Recorded.CalculationVersion,
            Evaluator.CalculationVersion
        );
        findings.Report.DifferingDocumentCount += documents.Count;
        findings.Report.DifferingDocuments.Add(documents.Select(each => Differing(each.Document, result)));
    }

    private DifferingDocument Differing(Document document, ReplayedResult result) =>
        new()
        {
            DocumentId = document.Id,
            Number = document.Number,
            VerificationId = id,
            InstrumentName = document.InstrumentName,
            Serial = document.Serial,
            Customer = document.Customer,
            Date = document.Date,
            ValidUntil = document.ValidUntil,
            Withdrawn = state!.Documents.GetValueOrDefault(document.Id),
            Reason = result.Reason,
            ReasonZh = result.ReasonZh,
        };
}
