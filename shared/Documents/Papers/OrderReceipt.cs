using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Documents.Pages;
using Calibration.Metrology.Texts;
using static Calibration.Documents.Papers.Stationery;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;
using Service = Calibration.Contracts.V1.OrderItemDetails.Types.Service;

namespace Calibration.Documents.Papers;

/// <summary>委托单: what was received and agreed, for both sides to sign.</summary>
public static class OrderReceipt
{
    private static readonly Text RoomToSign = ReportTexts.Plain("\n");

    /// <summary>The receipt as the order stands now.</summary>
    public static byte[] Write(Stationery lab, Order order)
    {
        var title = DocumentTexts.Get("receipt.title");
        var sections = ReportSection.Filled(
            Section("receipt.order", Agreed(order)),
            Section("receipt.items", Table("receipt.columns", order.Items.Select(Row))),
            Section(
                "receipt.lab",
                lab.Imprint(),
                new ReportParagraph(DocumentTexts.Get(order.Details.OnSite ? "receipt.check" : "receipt.bring"))
            ),
            Section(
                "receipt.signatures",
                new FactList(
                    Fact("receipt.client_signs", RoomToSign),
                    Fact(
                        "receipt.received_by",
                        order.ReceivedBy?.Name is { Length: > 0 } name ? ReportTexts.Plain(name) : RoomToSign
                    ),
                    Fact("receipt.collector_signs", RoomToSign),
                    Fact("receipt.collected_on", RoomToSign)
                )
            )
        );
        return PdfFile.Compose($"{title.Chinese} {order.Number}", lab.Issuer.InstituteName, document =>
            lab.Add(document, title, sections, order.Number)
        );
    }

    private static FactList Agreed(Order order)
    {
        var (details, client) = (order.Details, order.Details.Client);
        var calibrates = order.Items.Any(item => item.Details.Service == Service.Calibration);
        return new(
            Fact("receipt.number", order.Number),
            Fact("receipt.way", DocumentTexts.Get(details.OnSite ? "receipt.on_site" : "receipt.sent_in")),
            Fact("paper.customer", client.Name),
            Fact("receipt.credit_code", client.CreditCode),
            Fact("paper.address", client.Address),
            Fact("paper.contact", client.Contact?.Name),
            Fact("paper.phone", client.Contact?.Phone),
            Fact("receipt.email", client.Contact?.Email),
            Fact("receipt.certificate_name", details.CertificateName),
            Fact("receipt.certificate_address", details.CertificateAddress),
            Fact("receipt.received_on", details.ReceivedOn),
            Fact("receipt.promised_on", details.PromisedOn),
            Fact("receipt.wants_conclusion", calibrates ? Wanted(details.WantsConclusion) : null),
            Fact("receipt.wants_due_date", calibrates ? Wanted(details.WantsDueDate) : null),
            Fact("receipt.count", $"{order.Items.Count(item => item.State != ItemStage.Cancelled)}"),
            Fact("receipt.remarks", details.Remarks)
        );
    }

    private static Text Wanted(bool wanted) => DocumentTexts.Get(wanted ? "receipt.wanted" : "receipt.unwanted");

    private static ReportRow Row(OrderItem item)
    {
        var (device, details) = (item.Device, item.Details);
        var closed = item.State is ItemStage.Returned or ItemStage.Cancelled;
        return new([
            item.SlipNumber[(item.SlipNumber.LastIndexOf('-') + 1)..],
            device.Name,
            Together(Given(device.Model), RecordedValues.Range(device.Range)),
            device.Serial,
            item.AssetNumber,
            Together(
                Said(details.Service != Service.Unspecified, $"receipt.{details.Service}"),
                Said(details.Mandatory, "paper.mandatory"),
                Said(details.Urgent, "paper.urgent")
            ),
            details.Condition,
            details.Accessories,
            Together(Said(closed, $"receipt.{item.State}"), Given(details.Remarks)),
        ]);
    }

    private static Text? Given(string text) => text.Length > 0 ? ReportTexts.Plain(text) : null;

    private static Text? Said(bool holds, string key) => holds ? DocumentTexts.Get(key) : null;

    private static Text? Together(params Text?[] parts) =>
        parts.Any(part => part is not null) ? ReportTexts.Join(" ", " ", parts) : null;
}
