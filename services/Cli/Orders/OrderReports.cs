using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Cli.Orders;

internal static class OrderReports
{
    public static string Place(LedgerFault note) =>
        Shown.Joined(" ", note.Sheet, note is { Cell: "", Row: > 0 } ? Shown.Number(note.Row) : note.Cell);

    public static Answer Of(ListOrdersResponse page) =>
        new(page, report =>
            report.List(
                "order.list",
                page.Orders,
                order =>
                    [
                        order.Number,
                        order.Details.Client.Name,
                        order.Details.ReceivedOn,
                        order.Details.PromisedOn,
                        Shown.Number(order.Items.Count),
                        Shown.Number(order.Items.Count(item => item.DocumentId.Length > 0)),
                        State(report, order),
                    ],
                page.NextPageToken
            )
        );

    /// <param name="list">How the customer's list was read, if there was one.</param>
    public static Answer Of(Order order, LedgerImport? list = null) => new(order, report =>
        {
            var (details, client) = (order.Details, order.Details.Client);
            report
                .Line($"{order.Number}  {client.Name}  {State(report, order)}")
                .Facts(
                    "order.facts",
                    client.Address,
                    client.CreditCode,
                    Shown.Joined(
                        " ",
                        client.Contact?.Name ?? "",
                        client.Contact?.Phone ?? "",
                        client.Contact?.Email ?? ""
                    ),
                    Shown.Joined(" ", details.CertificateName, details.CertificateAddress),
                    Shown.Joined(" ", details.ReceivedOn, report.If(details.OnSite, "order.on_site")),
                    details.PromisedOn,
                    details.Remarks,
                    order.Id
                )
                .Section("order.items", order.Items, item => Cells(report, item))
                .Section("order.warnings", list?.Warnings ?? [], note =>
                    [Place(note), report[new Text(note.Message, note.MessageZh)]]
                );
        });

    private static string State(Report report, Order order) =>
        Shown.Joined(", ", report["order.state." + order.State], report.If(order.Late, "order.late"));

    private static string[] Cells(Report report, OrderItem item) =>
        [
            item.SlipNumber,
            Shown.Joined(" ", item.Device.Name, item.Device.Serial, item.AssetNumber),
            Shown.Joined(
                ", ",
                report["order.item_state." + item.State],
                report.If(item.Details.Urgent, "order.urgent")
            ),
            item.Assignee?.Name ?? "",
            item.Details.Shelf,
            Shown.Joined(" ", item.DocumentNumber, report.Word(item.Verdict)),
            item.InstrumentHandover?.Date ?? "",
            item.CertificateHandover?.Date ?? "",
            item.ClosingReason,
        ];
}
