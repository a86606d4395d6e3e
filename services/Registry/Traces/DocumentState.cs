using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Marten;

namespace Calibration.Registry.Traces;

/// <summary>The register's copy of an issued document, with all that it takes to compute it again.</summary>
[Event("document_kept")]
public sealed record DocumentKept(
    TracedDocument Document,
    DateTimeOffset IssuedAt,
    IReadOnlyList<StandardUse> Standards,
    Record Record,
    Evaluation Evaluation
);

[Event("kept_document_withdrawn")]
public sealed record KeptDocumentWithdrawn(string Reason);

/// <summary>A document as traces find it.</summary>
public sealed record DocumentState(
    string Id,
    string LabId,
    TracedDocument Document,
    IReadOnlyList<StandardUse> Standards
) : IState<DocumentState>
{
    public string Number => Document.Number;

    /// <summary>Sorts by the day of the work.</summary>
    public string Place => PlaceOf(Document.Date.Day()!.Value) + Id;

    public string StandardKey => KeyOf(StandardUses.Standard);

    public string MeterKey => KeyOf(StandardUses.Meter);

    /// <summary>They name no lab, since a weight set goes wherever its gauge is lent.</summary>
    public string[] AuxiliaryKeys =>
        [.. Standards.Where(use => use.IsAuxiliary()).Select(use => Key("", use.StandardId, use.Certificate))];

    public static DocumentState? After(DocumentState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            DocumentKept kept => new(envelope.StreamId, envelope.Lab, kept.Document, kept.Standards),
            KeptDocumentWithdrawn => state! with { Document = new(state.Document) { Withdrawn = true } },
            _ => state,
        };

    /// <summary>Sorts before the places of a day's documents, and after those of the day before.</summary>
    public static string PlaceOf(DateOnly day) =>
        day.ToString("yyyyMMdd", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Names one lab's use of a standard under one certificate.</summary>
    public static string Key(string lab, string standardId, string certificate) => $"{lab}/{standardId}/{certificate}";

    private string KeyOf(string field) =>
        Standards.FirstOrDefault(use => use.Field == field) is { } use
            ? Key(LabId, use.StandardId, use.Certificate)
            : "";
}

/// <summary>The same stream with the record, which only a recomputation and an upward trace need.</summary>
public sealed record KeptRecord(DocumentKept Kept) : IState<KeptRecord>
{
    public static KeptRecord? After(KeptRecord? state, EventEnvelope envelope) =>
        envelope.Data is DocumentKept kept ? new(kept) : state;
}

internal sealed class TracesModule : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store
            .Snapshot<DocumentState>("documents", typeof(DocumentKept), typeof(KeptDocumentWithdrawn))
            .Duplicate(document => document.AuxiliaryKeys, "text[]", configure: Search.Index);
        store.Indexes<DocumentState>("Lab Number", "StandardKey Place", "MeterKey Place");
    }
}
