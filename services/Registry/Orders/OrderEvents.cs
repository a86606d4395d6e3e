namespace Calibration.Registry.Orders;

[Event("order_received")]
public sealed record OrderReceived(string Number, OrderDetails Details);

[Event("order_revised")]
public sealed record OrderRevised(OrderDetails Details, string Reason);

/// <summary>Items are never removed, so an item's place in the order gives its id and its slip number.</summary>
[Event("order_item_received")]
public sealed record OrderItemReceived(
    string ItemId,
    string SlipNumber,
    string InstrumentId,
    Device Device,
    string AssetNumber,
    OrderItemDetails Details
);

[Event("order_item_revised")]
public sealed record OrderItemRevised(string SlipNumber, OrderItemDetails Details);

/// <param name="Assignee">Absent if the items were taken back.</param>
[Event("order_items_assigned")]
public sealed record OrderItemsAssigned(IReadOnlyList<string> SlipNumbers, Actor? Assignee);

/// <param name="Version">That of the verification's stream. A fact with a lower one is old news.</param>
[Event("order_work_noted")]
public sealed record OrderWorkNoted(string SlipNumber, string VerificationId, long Version, OrderWorkStage Stage);

/// <summary>A document was issued for an item, or withdrawn.</summary>
[Event("order_document_noted")]
public sealed record OrderDocumentNoted(
    string SlipNumber,
    string VerificationId,
    string DocumentId,
    string Number,
    Verdict Verdict,
    string IssuedOn,
    bool Withdrawn
);

[Event("order_instruments_handed_over")]
public sealed record OrderInstrumentsHandedOver(IReadOnlyList<string> SlipNumbers, Handover Handover);

/// <summary>What went is the document that stood for each item at that moment.</summary>
[Event("order_certificates_handed_over")]
public sealed record OrderCertificatesHandedOver(IReadOnlyList<string> SlipNumbers, Handover Handover);

/// <param name="Handover">Absent for work on site.</param>
[Event("order_items_returned")]
public sealed record OrderItemsReturned(IReadOnlyList<string> SlipNumbers, string Reason, Handover? Handover);

[Event("order_items_cancelled")]
public sealed record OrderItemsCancelled(IReadOnlyList<string> SlipNumbers, string Reason);

/// <summary>Where a verification stands, leaving its documents aside. A later stage is further on.</summary>
public enum OrderWorkStage
{
    /// <summary>It was abandoned, or its document was withdrawn for good.</summary>
    Ended,
    Open,
    Submitted,
}
