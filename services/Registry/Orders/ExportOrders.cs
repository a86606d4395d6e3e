using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Registry.Entries;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.Orders;

internal sealed class ExportOrdersValidator : AbstractValidator<ExportOrdersRequest>
{
    public ExportOrdersValidator()
    {
        RuleFor(request => request.Filter).SetValidator(new OrderFilterValidator());
        RuleFor(request => request.Format)
            .Must(format => format is "" or "xlsx" or "csv")
            .Because(Texts.Get("fault.ledger_format"));
        RuleFor(request => request.Language)
            .Must(language => language is "" or "zh" or "en")
            .Because(Texts.Get("fault.ledger_language"));
    }
}

/// <summary>The file for the accounts system. Programs read it by position, so a new column goes last.</summary>
internal static class AccountsExport
{
    private static readonly (string Key, Func<Order, OrderItem, object?> Value)[] Columns =
    [
        ("number", (order, _) => order.Number),
        ("slip", (_, item) => item.SlipNumber),
        ("client", (order, _) => order.Details.Client.Name),
        ("credit_code", (order, _) => order.Details.Client.CreditCode),
        ("address", (order, _) => order.Details.Client.Address),
        ("contact", (order, _) => order.Details.Client.Contact?.Name),
        ("phone", (order, _) => order.Details.Client.Contact?.Phone),
        ("certificate_name", (order, _) => order.Details.CertificateName.Or(order.Details.Client.Name)),
        ("on_site", (order, _) => order.Details.OnSite),
        ("received", (order, _) => order.Details.ReceivedOn.Day()),
        ("promised", (order, _) => order.Details.PromisedOn.Day()),
        ("instrument", (_, item) => item.Device.Name),
        ("model", (_, item) => item.Device.Model),
        ("serial", (_, item) => item.Device.Serial),
        ("asset_number", (_, item) => item.AssetNumber),
        ("range", (_, item) => item.Device.Range),
        ("class", (_, item) => item.Device.HasAccuracyClass ? item.Device.AccuracyClass : null),
        ("service", (_, item) => Texts.Find("order.service." + item.Details.Service)),
        ("procedure", (_, item) => item.Details.Procedure),
        ("mandatory", (_, item) => item.Details.Mandatory),
        ("urgent", (_, item) => item.Details.Urgent),
        ("state", (_, item) => Texts.Get("order.item_stage." + item.State)),
        ("verifier", (_, item) => item.Assignee?.Name),
        ("document", (_, item) => item.DocumentNumber),
        ("verdict", (_, item) => Texts.Find("order.verdict." + item.Verdict)),
        ("ready", (_, item) => item.ReadyOn.Day()),
        ("instrument_gone", (_, item) => item.InstrumentHandover?.Date.Day()),
        ("certificate_gone", (_, item) => item.CertificateHandover?.Date.Day()),
        ("tracking", (_, item) => string.Join(' ', TrackingNumbers(item))),
        ("reason", (_, item) => item.ClosingReason),
    ];

    public static byte[] Write(IEnumerable<Order> orders, RecordFormat format, Language language) =>
        TableExport.Write(
            Texts.Get("order.export"),
            [.. Columns.Select(column => Texts.Get("order.column." + column.Key))],
            orders.SelectMany(
                order => order.Items,
                (order, item) => Array.ConvertAll(Columns, column => column.Value(order, item))
            ),
            format,
            language
        );

    private static IEnumerable<string?> TrackingNumbers(OrderItem item) =>
        new[] { item.InstrumentHandover?.TrackingNumber, item.CertificateHandover?.TrackingNumber }
            .Where(number => !string.IsNullOrEmpty(number))
            .Distinct();
}

internal sealed partial class OrdersApi
{
    public override async Task<FileContent> ExportOrders(ExportOrdersRequest request, ServerCallContext context)
    {
        var orders = new List<Order>();
        var asked = new ListOrdersRequest
        {
            Filter = request.Filter,
            OrderBy = request.OrderBy,
            PageSize = RequestLimits.PageSize,
        };
        do
        {
            var page = await ListOrders(asked, context);
            orders.AddRange(page.Orders);
            asked.PageToken = page.NextPageToken;
            if (orders.Sum(order => order.Items.Count) > Limits.LedgerRows)
            {
                throw Refuse.Precondition("filter", "export_too_long", Limits.LedgerRows);
            }
        } while (asked.PageToken.Length > 0);

        var name = "orders." + request.Format.Or("xlsx");
        var format = RecordFile.FormatOf(name);
        var content = AccountsExport.Write(
            orders,
            format,
            request.Language == "en" ? Language.English : Language.Chinese
        );
        return new()
        {
            Name = name,
            MediaType = RecordFile.MediaType(format),
            Content = UnsafeByteOperations.UnsafeWrap(content),
        };
    }
}
