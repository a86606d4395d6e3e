using Calibration.Contracts.Api;
using Google.Protobuf.WellKnownTypes;
using Marten;
using Status = Calibration.Contracts.V1.LabProcedure.Types.Status;

namespace Calibration.Registry.LabProcedures;

/// <summary>Begins the stream, and replaces any open draft. The text is a kept file, found by its hash.</summary>
[Event("procedure_drafted")]
public sealed record ProcedureDrafted(
    string Procedure,
    string Name,
    string NameZh,
    bool IsCalibration,
    string Sha256,
    string Note
);

[Event("procedure_draft_discarded")]
public sealed record ProcedureDraftDiscarded(string Reason);

[Event("procedure_approved")]
public sealed record ProcedureApproved(int Revision, string Sha256, DateOnly EffectiveFrom);

[Event("procedure_retired")]
public sealed record ProcedureRetired(DateOnly From, string Reason);

[Event("procedure_shared")]
public sealed record ProcedureShared(string LabId);

[Event("procedure_unshared")]
public sealed record ProcedureUnshared(string LabId, string Reason);

/// <summary>One text of a procedure, and everyone who saved it while it was the draft.</summary>
public sealed record ProcedureDraft(ProcedureDrafted Saved, IReadOnlyList<Actor> Authors, DateTimeOffset Time)
{
    public ProcedureRevision ToMessage(int number) =>
        new()
        {
            Number = number,
            Sha256 = Saved.Sha256,
            Note = Saved.Note,
            Authors = { Authors },
            DraftTime = Time.ToTimestamp(),
        };
}

public sealed record ApprovedRevision(
    int Number,
    ProcedureDraft Draft,
    Actor Approver,
    DateTimeOffset Time,
    DateOnly EffectiveFrom
);

/// <summary>From a day on, work falls under this revision; under none, after a retirement.</summary>
public sealed record ProcedureTerm(DateOnly From, int? Revision);

/// <summary>A procedure that a lab defines, in that lab's tenant.</summary>
/// <param name="Procedure">The id by which records name it.</param>
public sealed record ProcedureState(string Id, string LabId, string Procedure) : IState<ProcedureState>
{
    public long StreamVersion { get; init; }

    public ProcedureDraft? Draft { get; init; }

    public IReadOnlyList<ApprovedRevision> Revisions { get; init; } = [];

    /// <summary>In the order in which they were decided. A later decision overrules an earlier one from its own day on.</summary>
    public IReadOnlyList<ProcedureTerm> Terms { get; init; } = [];

    /// <summary>Null once a revision has been approved after it.</summary>
    public ProcedureRetirement? Retirement { get; init; }

    public IReadOnlyList<string> SharedWith { get; init; } = [];

    /// <summary>The labs that see it. None does if its only draft was discarded.</summary>
    public string[] Labs => Draft is null && Revisions.Count == 0 ? [] : [LabId, .. SharedWith];

    public static ProcedureState? After(ProcedureState? state, EventEnvelope envelope)
    {
        if (envelope.Data is ProcedureDrafted first)
        {
            state ??= new(envelope.StreamId, envelope.Lab, first.Procedure);
        }

        return state is null ? null : state.Changed(envelope) with { StreamVersion = envelope.Version };
    }

    public ApprovedRevision? InForceOn(DateOnly day) =>
        Terms.LastOrDefault(term => term.From <= day)?.Revision is { } number ? Revisions[number - 1] : null;

    public Status StatusOn(DateOnly day)
    {
        if (InForceOn(day) is not null)
        {
            return Status.InForce;
        }

        if (Revisions.Count == 0)
        {
            return Status.Unapproved;
        }

        return NextEffectiveDay(day) is null ? Status.Retired : Status.Scheduled;
    }

    /// <summary>The first day after this one on which a revision takes effect.</summary>
    public DateOnly? NextEffectiveDay(DateOnly day) =>
        Terms.Where(term => term.From > day && InForceOn(term.From) is not null).Min(term => (DateOnly?)term.From);

    /// <summary>The procedure as a lab sees it on a day, without its text.</summary>
    public LabProcedure ToMessage(string lab, DateOnly day)
    {
        var inForce = InForceOn(day);
        var latest = Revisions.Count > 0 ? Revisions[^1] : null;
        var named = ((inForce ?? latest)?.Draft ?? Draft)?.Saved;
        var isOwner = lab == LabId;
        return new()
        {
            Id = Procedure,
            Name = named?.Name ?? "",
            NameZh = named?.NameZh ?? "",
            Calibration = named?.IsCalibration ?? false,
            Status = StatusOn(day),
            OwnerLabId = LabId,
            Version = StreamVersion,
            Revisions = { Revisions.Select(Describe) },
            Draft = isOwner ? Draft?.ToMessage(Revisions.Count + 1) : null,
            Retirement = Retirement,
            SharedLabIds = { SharedWith.Where(other => isOwner || other == lab) },
        };

        ProcedureRevision Describe(ApprovedRevision revision) =>
            new(revision.Draft.ToMessage(revision.Number))
            {
                Approver = revision.Approver,
                ApproveTime = revision.Time.ToTimestamp(),
                EffectiveFrom = revision.EffectiveFrom.Iso(),
                InForce = revision.Number == inForce?.Number,
            };
    }

    private ProcedureState Changed(EventEnvelope envelope) =>
        envelope.Data switch
        {
            ProcedureDrafted saved => this with
            {
                Draft = new(saved, [.. (Draft?.Authors ?? []).UnionBy([envelope.Actor], by => by.Id)], envelope.Time),
            },
            ProcedureDraftDiscarded => this with { Draft = null },
            ProcedureApproved approved => this with
            {
                Draft = null,
                Retirement = null,
                Revisions =
                [
                    .. Revisions,
                    new(approved.Revision, Draft!, envelope.Actor, envelope.Time, approved.EffectiveFrom),
                ],
                Terms = [.. Terms, new(approved.EffectiveFrom, approved.Revision)],
            },
            ProcedureRetired retired => this with
            {
                Retirement = new()
                {
                    From = retired.From.Iso(),
                    Reason = retired.Reason,
                    RetiredBy = envelope.Actor,
                },
                Terms = [.. Terms, new(retired.From, null)],
            },
            ProcedureShared shared => this with { SharedWith = [.. SharedWith, shared.LabId] },
            ProcedureUnshared unshared => this with { SharedWith = [.. SharedWith.Except([unshared.LabId])] },
            _ => this,
        };
}

internal sealed class LabProceduresModule : IServiceModule
{
    public void Configure(StoreOptions store) =>
        store
            .Snapshot<ProcedureState>(
                "procedures",
                typeof(ProcedureDrafted),
                typeof(ProcedureDraftDiscarded),
                typeof(ProcedureApproved),
                typeof(ProcedureRetired),
                typeof(ProcedureShared),
                typeof(ProcedureUnshared)
            )
            .Duplicate(procedure => procedure.Labs, "text[]", configure: Search.Index);
}
