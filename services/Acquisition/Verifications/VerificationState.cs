using System.Collections.Immutable;
using Calibration.Acquisition.Entries;
using Calibration.Acquisition.Histories;
using Google.Protobuf.WellKnownTypes;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Acquisition.Verifications;

/// <summary>
/// A verification, folded from its events. The fold reads no store and no clock, so an auditor's copy of the events
/// gives the same.
/// </summary>
public sealed record VerificationState : IState<VerificationState>
{
    private VerificationState(VerificationOpened opening, EventEnvelope last) =>
        (Opening, Last, OpenedBy, OpenedAt) = (opening, last, last.Actor, last.Time);

    public static bool KeptInMemory => true;

    /// <summary>The opening, with any later correction of its heading.</summary>
    public VerificationOpened Opening { get; private init; }

    public EventEnvelope Last { get; private init; }

    public Actor OpenedBy { get; }

    public DateTimeOffset OpenedAt { get; }

    public Progress Progress { get; private init; } = Progress.Opened;

    /// <summary>The latest submission.</summary>
    public EventEnvelope? Submitted { get; private init; }

    /// <summary>Its evaluation, until the record changes.</summary>
    public EventEnvelope? Evaluated { get; private init; }

    public Evaluation? Evaluation => (Evaluated?.Data as RecordEvaluated)?.Evaluation;

    /// <summary>Each document that came of it, and whether it was withdrawn.</summary>
    public ImmutableDictionary<string, bool> Documents { get; private init; } = [];

    public ImmutableList<FileKept> Files { get; private init; } = [];

    internal EntrySet Entries { get; private init; } = EntrySet.Empty;

    /// <summary>The heading with the settings, against which a single reading can be checked.</summary>
    internal Lazy<Record> Frame { get; private init; } = new();

    private ImmutableSortedSet<string> Recorders { get; init; } = [];

    private ImmutableList<EventEnvelope> Corrections { get; init; } = [];

    public static VerificationState? After(VerificationState? state, EventEnvelope envelope)
    {
        if (envelope.Data is VerificationOpened opened)
        {
            return new VerificationState(opened, envelope).Changed(envelope, opened);
        }

        return state is null
            ? null
            : (state with { Last = envelope, Progress = state.Progress.After(envelope.Data) }).With(envelope);
    }

    /// <summary>The record, superseded readings included.</summary>
    public Record Compose() => Entries.Compose(Opening.Heading);

    public Verification ToMessage()
    {
        var paths = new Dictionary<long, string>();
        return new()
        {
            Id = Last.StreamId,
            Version = Last.Version,
            HeadHash = Last.Hash,
            State = Progress.Stage,
            Record = Entries.Compose(Opening.Heading, paths),
            Entries = { Entries.InOrder.Select(entry => EntryOf(entry, paths.GetValueOrDefault(entry.Id, ""))) },
            Evaluation = Evaluation,
            InstrumentId = Opening.InstrumentId,
            CustomerId = Opening.CustomerId,
            Standards = { Opening.Standards },
            Reason = Progress.Reason,
            Files =
            {
                Files.Select(file => new SourceFile
                {
                    Name = file.Name,
                    Sha256 = file.Sha256,
                    Size = file.Size,
                }),
            },
            DocumentId = Progress.DocumentId,
            DocumentNumber = Progress.DocumentNumber,
            OpenedBy = OpenedBy,
            UpdateTime = Timestamp.FromDateTimeOffset(Last.Time),
            OrderItemId = Opening.OrderItemId ?? "",
            BatchId = Opening.BatchId ?? "",
        };
    }

    /// <summary>What goes to review, once the record has been evaluated.</summary>
    public Submission ToSubmission() =>
        new()
        {
            VerificationId = Last.StreamId,
            Version = Evaluated!.Version,
            ContentHash = Evaluated.Hash,
            Record = Compose(),
            Evaluation = Evaluation,
            Verifier = new()
            {
                Signer = Submitted!.Actor,
                Time = Timestamp.FromDateTimeOffset(Submitted.Time),
                Hash = Submitted.PreviousHash,
            },
            RecorderIds = { Recorders.Add(Submitted.Actor.Id) },
            Corrections = { Corrections.SelectMany(ValueChanges.Of) },
            InstrumentId = Opening.InstrumentId,
            CustomerId = Opening.CustomerId,
            Standards = { Opening.Standards },
        };

    /// <exception cref="RefusalException">It takes no readings now.</exception>
    internal void RequireOpen()
    {
        if (Progress.Stage != Stage.Open)
        {
            throw Refuse.Precondition("verificationId", "not_open", Texts.Get($"stage.{Progress.Stage}"));
        }
    }

    /// <exception cref="RefusalException">There is no such entry, or it has been superseded.</exception>
    internal RecordedEntry Standing(long id, string field) =>
        Entries.ById.GetValueOrDefault(id) switch
        {
            { Superseded: "" } entry => entry,
            _ when id > 1 && id <= Last.Version => throw Refuse.Aborted(field, "entry_changed", id),
            _ => throw Refuse.NotFound(field, "entry_not_found", id),
        };

    private static Entry EntryOf(RecordedEntry entry, string path) =>
        new()
        {
            Id = entry.Id,
            Path = path,
            Subject = entry.Subject,
            Kind = EntryLeaf.Of(entry.Value).Kind,
            Value = entry.Value,
            Actor = entry.Actor,
            Time = Timestamp.FromDateTimeOffset(entry.Time),
            Superseded = entry.Superseded,
            Replaces = entry.Replaces,
            Sources = { entry.Sources },
        };

    private VerificationState With(EventEnvelope envelope) =>
        envelope.Data switch
        {
            EntryRecorded or EntryCompleted or EntryRemeasured or EntryStruck => Changed(envelope, Opening),
            HeadingCorrected corrected => Changed(
                envelope,
                Opening with
                {
                    Heading = corrected.Heading,
                    CustomerId = corrected.CustomerId,
                    Standards = corrected.Standards,
                }
            ),
            FileKept file => this with { Files = Files.Add(file) },
            RecordSubmitted => this with { Submitted = envelope, Evaluated = null },
            RecordEvaluated => this with { Evaluated = envelope },
            IssueNoted issued => this with { Documents = Documents.SetItem(issued.Document.Id, false) },
            DocumentWithdrawalNoted withdrawn => this with
            {
                Documents = Documents.SetItem(withdrawn.DocumentId, true),
            },
            _ => this,
        };

    private VerificationState Changed(EventEnvelope envelope, VerificationOpened opening)
    {
        var entries = Entries.After(envelope);
        var keepsSettings = envelope.Data is EntryRecorded and not SettingRecorded;
        return this with
        {
            Opening = opening,
            Entries = entries,
            Evaluated = null,
            Recorders = Recorders.Add(envelope.Actor.Id),
            Corrections = ValueChanges.IsCorrection(envelope.Data) ? Corrections.Add(envelope) : Corrections,
            Frame = keepsSettings ? Frame : new(() => entries.Compose(opening.Heading, wanted: IsSetting)),
        };
    }

    private static bool IsSetting(RecordedEntry entry) => EntryLeaf.Of(entry.Value).Kind == EntryKind.Setting;
}
