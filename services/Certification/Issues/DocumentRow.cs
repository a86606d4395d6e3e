using System.Text.Json.Serialization;
using Calibration.Contracts.Api;
using Google.Protobuf.WellKnownTypes;
using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Projections;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Certification.Issues;

/// <summary>An approver signed, and the document's files were kept under the hashes that it gives.</summary>
/// <param name="Code">The unguessable end of its status address.</param>
/// <param name="Issuer">The name on its cover.</param>
/// <param name="TimeZone">That of its dates.</param>
/// <param name="ReplacedId">The document that it replaces.</param>
[Event("document_issued")]
public sealed record Issued(Document Document, string Code, string Issuer, string TimeZone, string? ReplacedId);

/// <param name="Replace">The verification opens again.</param>
[Event("document_withdrawn")]
public sealed record Withdrawn(string DocumentId, string Reason, bool Replace);

/// <summary>A document, with what has become of it.</summary>
public sealed record DocumentRow(string Id, Document Document, string Code, string Issuer, string TimeZone)
    : ISearchable
{
    public string Number => Document.Number;

    public string VerificationId => Document.VerificationId;

    public string InstrumentId => Document.InstrumentId;

    public string SearchText => Search.Text(Number, Document.InstrumentName, Document.Serial, Document.Customer);

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    public static DocumentRow Of(Issued issued) =>
        new(issued.Document.Id, issued.Document, issued.Code, issued.Issuer, issued.TimeZone);

    public DocumentRow After(EventEnvelope envelope)
    {
        var document = Document.Clone();
        switch (envelope.Data)
        {
            case Issued successor when successor.ReplacedId == Id:
                (document.Status, document.ReplacedBy) = (Status.Replaced, successor.Document.Number);
                break;
            case Withdrawn withdrawn when withdrawn.DocumentId == Id:
                (document.Status, document.WithdrawalReason, document.WithdrawalTime) = (
                    Status.Withdrawn,
                    withdrawn.Reason,
                    Timestamp.FromDateTimeOffset(envelope.Time)
                );
                break;
        }

        return this with
        {
            Document = document,
        };
    }

    /// <summary>The document with its status at a time. It is valid through the whole of its last day.</summary>
    public Document At(DateTimeOffset now)
    {
        var document = Document.Clone();
        if (
            document.Status == Status.Valid
            && CivilDates.Parse(document.ValidUntil) < new Lab { TimeZone = TimeZone }.DateAt(now)
        )
        {
            document.Status = Status.Expired;
        }

        return document;
    }
}

internal sealed class DocumentRows : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store.Projections.Add(new DocumentProjection(), ProjectionLifecycle.Inline);
        store.Indexes<DocumentRow>("Lab Number", "Lab VerificationId Id", "Lab InstrumentId Id", "Code");
        store
            .Schema.For<DocumentRow>()
            .DocumentAlias("document")
            .Duplicate(row => row.Grams, "text[]", configure: Search.Index);
    }
}

internal sealed partial class DocumentProjection : MultiStreamProjection<DocumentRow, string>
{
    public DocumentProjection()
    {
        Name = "document";
        Identities<Issued>(issued =>
            issued.ReplacedId is { } replaced ? [issued.Document.Id, replaced] : [issued.Document.Id]
        );
        Identity<Withdrawn>(withdrawn => withdrawn.DocumentId);
        IncludedEventTypes.AddRange([typeof(Issued), typeof(Withdrawn)]);
    }

    public override DocumentRow? Evolve(DocumentRow? snapshot, string id, IEvent e) =>
        e.Data is Issued issued && issued.Document.Id == id
            ? DocumentRow.Of(issued)
            : snapshot?.After(EventEnvelope.From(e));
}
