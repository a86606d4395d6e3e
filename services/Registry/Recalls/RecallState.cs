using System.Security.Cryptography;
using System.Text;
using Calibration.Registry.Entries;
using Google.Protobuf.WellKnownTypes;
using Marten;

namespace Calibration.Registry.Recalls;

[Event("recall_opened")]
public sealed record RecallOpened(string StandardId, string OwnerLabId);

/// <summary>A pass through the affected documents begins.</summary>
/// <param name="NewValues">Null if nothing new is known.</param>
[Event("recall_round_begun")]
public sealed record RecallRoundBegun(StandardValues? NewValues, string Reason);

[Event("recall_round_ended")]
public sealed record RecallRoundEnded;

[Event("recall_reached_lab")]
public sealed record RecallReachedLab(string LabId);

/// <summary>A recall belongs to the institute's tenant. Which days it covers is in its standard's suspensions.</summary>
/// <param name="Reached">The labs that have entries.</param>
public sealed record RecallState(
    string Id,
    string StandardId,
    string OwnerLabId,
    StandardValues? NewValues,
    int Round,
    bool Listing,
    IReadOnlyList<string> Reached
) : IState<RecallState>
{
    /// <summary>The labs that see it.</summary>
    public string[] Labs => [.. Reached.Prepend(OwnerLabId).Distinct()];

    public static RecallState? After(RecallState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            RecallOpened opened => new(envelope.StreamId, opened.StandardId, opened.OwnerLabId, null, 0, true, []),
            RecallRoundBegun begun => state! with
            {
                NewValues = begun.NewValues ?? state.NewValues,
                Round = state.Round + 1,
                Listing = true,
            },
            RecallRoundEnded => state! with { Listing = false },
            RecallReachedLab reached => state! with { Reached = [.. state.Reached, reached.LabId] },
            _ => state,
        };
}

[Event("document_recalled")]
public sealed record DocumentRecalled(
    string RecallId,
    string DocumentId,
    string CustomerId,
    string Place,
    IReadOnlyList<string> Via
);

[Event("recall_entry_recomputed")]
public sealed record RecallEntryRecomputed(RecomputedResult Result);

[Event("recall_entry_decided")]
public sealed record RecallEntryDecided(RecallEntry.Types.Decision Decision, string Reason);

/// <summary>One document in one recall, in the tenant of the document's lab.</summary>
public sealed record RecallEntryState(
    string Id,
    string RecallId,
    string DocumentId,
    string CustomerId,
    string Place,
    RecallEntry Entry
) : IState<RecallEntryState>
{
    public bool IsOpen => Entry.Decision == RecallEntry.Types.Decision.Unspecified;

    public bool Changes => Entry.Recomputed?.VerdictChanges == true;

    public static string IdOf(string recallId, string documentId) =>
        "rce_" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{recallId}/{documentId}")), 0, 16);

    public static RecallEntryState? After(RecallEntryState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            DocumentRecalled listed => new(
                envelope.StreamId,
                listed.RecallId,
                listed.DocumentId,
                listed.CustomerId,
                listed.Place,
                new() { Id = envelope.StreamId, Via = { listed.Via } }
            ),

            // The decision was taken without knowing that the verdict would change.
            RecallEntryRecomputed { Result.VerdictChanges: true } recomputed
                when state is { Changes: false, Entry.Decision: not RecallEntry.Types.Decision.Withdrawn } => state with
            {
                Entry = new()
                {
                    Id = state.Id,
                    Via = { state.Entry.Via },
                    Recomputed = recomputed.Result,
                },
            },
            RecallEntryRecomputed recomputed => state! with
            {
                Entry = new(state.Entry) { Recomputed = recomputed.Result },
            },
            RecallEntryDecided decided => state! with
            {
                Entry = new(state.Entry)
                {
                    Decision = decided.Decision,
                    Reason = decided.Reason,
                    DecidedBy = envelope.Actor,
                    DecisionTime = Timestamp.FromDateTimeOffset(envelope.Time),
                },
            },
            _ => state,
        };
}

internal sealed class RecallsModule : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store
            .Snapshot<RecallState>(
                "recalls",
                typeof(RecallOpened),
                typeof(RecallRoundBegun),
                typeof(RecallRoundEnded),
                typeof(RecallReachedLab)
            )
            .Duplicate(recall => recall.Labs, "text[]", configure: Search.Index);
        store.Indexes<RecallState>("StandardId Id");
        store.Snapshot<RecallEntryState>(
            "recall_entries",
            typeof(DocumentRecalled),
            typeof(RecallEntryRecomputed),
            typeof(RecallEntryDecided)
        );
        store.Indexes<RecallEntryState>(
            "Lab RecallId Place",
            "Lab RecallId CustomerId Place",
            "Lab RecallId IsOpen Place",
            "Lab RecallId Changes Place"
        );
    }
}
