using Calibration.Certification.Issues;
using Calibration.Certification.Settings;
using Calibration.Documents.Papers;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Grpc.Core;
using Marten;

namespace Calibration.Certification.Papers;

/// <summary>What the papers share. Orders and recalls are asked of Registry under the caller's own token.</summary>
internal sealed partial class PaperApi(Journal journal, Peers peers) : PaperService.PaperServiceBase
{
    public override async Task<Letterhead> GetLetterhead(GetLetterheadRequest request, ServerCallContext context)
    {
        var issuer = (await StationeryAsync(context)).Issuer;
        return new()
        {
            Institute = issuer.InstituteName,
            InstituteEn = issuer.InstituteNameEnglish,
            Address = issuer.Address,
            Phone = issuer.Phone,
        };
    }

    public override async Task<FileContent> GetOrderReceipt(GetOrderReceiptRequest request, ServerCallContext context)
    {
        var (order, lab) = (await OrderAsync(request.OrderId, context), await StationeryAsync(context));
        return Pdf(order.Number + ".receipt", () => OrderReceipt.Write(lab, order));
    }

    private static FileContent Pdf(string name, Func<byte[]> write) =>
        new()
        {
            Name = name + ".pdf",
            MediaType = "application/pdf",
            Content = UnsafeByteOperations.UnsafeWrap(Printing.OrRefuse(write)),
        };

    private static string FileName(string number) =>
        string.Concat(number.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'));

    /// <summary>The items that ids or slip numbers name, in the order's own order; all if none is named.</summary>
    private static List<OrderItem> Chosen(Order order, RepeatedField<string> names)
    {
        foreach (var (index, name) in names.Index())
        {
            if (!order.Items.Any(item => IsCalled(item, name)))
            {
                throw Refuse.NotFound($"itemIds[{index}]", "item_not_in_order", name, order.Number);
            }
        }

        return [.. order.Items.Where(item => names.Count == 0 || names.Any(name => IsCalled(item, name)))];

        static bool IsCalled(OrderItem item, string name) =>
            name == item.Id || name.Equals(item.SlipNumber, StringComparison.OrdinalIgnoreCase);
    }

    private async Task<Stationery> StationeryAsync(ServerCallContext context)
    {
        var (settings, lab) = ((await LabSettings.ReadAsync(journal, context.LabId())).Values, context.Caller().Lab);
        return new(LabSettings.IssuerOf(settings, lab), settings.Bilingual, lab.Specimen);
    }

    private Task<Order> OrderAsync(string id, ServerCallContext context) =>
        peers.ForwardAsync(ServiceNames.Registry, context, invoker =>
            new OrderService.OrderServiceClient(invoker).GetOrderAsync(new() { OrderId = id })
        );

    /// <summary>The items' documents as they stand here, since Registry may not yet have heard of a withdrawal.</summary>
    private async Task<List<(OrderItem Item, Document Document)>> DocumentsAsync(
        List<OrderItem> items,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var documented = items.FindAll(item => item.DocumentId.Length > 0);
        var rows = await session.LoadManyAsync<DocumentRow>(documented.Select(item => item.DocumentId));
        return
        [
            .. documented.Join(
                rows,
                item => item.DocumentId,
                row => row.Id,
                (item, row) => (item, row.At(journal.Now))
            ),
        ];
    }
}
