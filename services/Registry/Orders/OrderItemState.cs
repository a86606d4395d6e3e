using System.Text.Json.Serialization;
using Calibration.Registry.Entries;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Registry.Orders;

/// <summary>An item of an order. Its stage follows from what is known of it, in whatever order that was learnt.</summary>
public sealed record OrderItemState(OrderItemReceived Receipt, DateTimeOffset ReceivedAt, OrderItemDetails Details)
{
    /// <summary>True if the instrument never left its owner.</summary>
    public bool OnSite { get; init; }

    public Actor? Assignee { get; init; }

    /// <summary>The latest news of each of its verifications.</summary>
    public IReadOnlyList<OrderWorkNoted> Work { get; init; } = [];

    public IReadOnlyList<OrderDocumentNoted> Documents { get; init; } = [];

    public Handover? InstrumentHandover { get; init; }

    public Handover? CertificateHandover { get; init; }

    public string? HandedDocumentId { get; init; }

    /// <summary>Returned or cancelled; absent otherwise.</summary>
    public ItemStage? ClosedAs { get; init; }

    public string? ClosingReason { get; init; }

    [JsonIgnore]
    public string Id => Receipt.ItemId;

    [JsonIgnore]
    public string SlipNumber => Receipt.SlipNumber;

    /// <summary>The latest that has not been withdrawn. Ids sort by time.</summary>
    [JsonIgnore]
    public OrderDocumentNoted? Document =>
        Documents.Where(document => !document.Withdrawn).MaxBy(document => document.DocumentId, StringComparer.Ordinal);

    [JsonIgnore]
    public bool HasInstrumentLeft => OnSite || InstrumentHandover is not null;

    /// <summary>A withdrawal does not undo a hand-over, but a replacement has to be handed over in its turn.</summary>
    [JsonIgnore]
    public bool HasCertificateLeft =>
        HandedDocumentId is not null && (Document is null || Document.DocumentId == HandedDocumentId);

    [JsonIgnore]
    public ItemStage Stage =>
        this switch
        {
            { ClosedAs: { } closed } => closed,
            { HasInstrumentLeft: true, HasCertificateLeft: true } => ItemStage.HandedOver,
            { Document: not null } => ItemStage.Ready,
            { LiveWork.Stage: OrderWorkStage.Submitted } => ItemStage.InReview,
            { LiveWork: not null } => ItemStage.InWork,
            _ => ItemStage.Received,
        };

    /// <summary>True while the lab still owes it a document.</summary>
    [JsonIgnore]
    public bool IsOpen => Stage is ItemStage.Received or ItemStage.InWork or ItemStage.InReview;

    /// <summary>True while a verifier has something to do with it.</summary>
    [JsonIgnore]
    public bool NeedsVerifier => Stage is ItemStage.Received or ItemStage.InWork;

    // A second record that was opened by mistake does not hold back the one that is further on.
    private OrderWorkNoted? LiveWork =>
        Work.Where(work => work.Stage != OrderWorkStage.Ended)
            .OrderBy(work => work.Stage)
            .ThenBy(work => work.VerificationId, StringComparer.Ordinal)
            .LastOrDefault();

    /// <summary>Whether a person's or a program's name for an item is this one's id or slip number.</summary>
    public bool IsCalled(string name) => name == Id || Register.Key(name) == Register.Key(SlipNumber);

    public bool Knows(string verificationId) =>
        Work.Any(work => work.VerificationId == verificationId)
        || Documents.Any(document => document.VerificationId == verificationId);

    public OrderItemState With(OrderWorkNoted noted) =>
        this with
        {
            Work = [.. Work.Where(work => work.VerificationId != noted.VerificationId), noted],
        };

    public OrderItemState With(OrderDocumentNoted noted) =>
        this with
        {
            Documents = [.. Documents.Where(document => document.DocumentId != noted.DocumentId), noted],
        };

    public OrderItem ToMessage() =>
        new()
        {
            Id = Id,
            SlipNumber = SlipNumber,
            InstrumentId = Receipt.InstrumentId,
            Device = Receipt.Device,
            AssetNumber = Receipt.AssetNumber,
            Details = Details,
            State = Stage,
            Assignee = Assignee,
            VerificationId = Document?.VerificationId ?? LiveWork?.VerificationId ?? "",
            DocumentId = Document?.DocumentId ?? "",
            DocumentNumber = Document?.Number ?? "",
            Verdict = Document?.Verdict ?? Verdict.Unspecified,
            ReadyOn = Documents.Select(document => document.IssuedOn).Min(StringComparer.Ordinal) ?? "",
            InstrumentHandover = InstrumentHandover,
            CertificateHandover = HasCertificateLeft ? CertificateHandover : null,
            ClosingReason = ClosingReason ?? "",
            DocumentWithdrawn = Document is null && Documents.Count > 0,
        };
}
