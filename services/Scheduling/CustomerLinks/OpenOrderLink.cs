using Calibration.Contracts.Api;
using Grpc.Core;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Scheduling.CustomerLinks;

// The lab and the order come from the link alone, and the answer is built field by field, so that nothing which is
// added to an order later reaches a customer by itself.
internal sealed partial class CustomerNewsApi
{
    public override async Task<OrderProgress> GetOrderProgress(
        GetOrderProgressRequest request,
        ServerCallContext context
    )
    {
        var link = await links.OpenAsync(request.Code);
        var lab = await labs.FindAsync(link.LabId);
        var order = await OrderAsync(lab, link.OrderId);
        return new()
        {
            Letterhead = await peers.AskAsync(ServiceNames.Certification, lab, invoker =>
                new PaperService.PaperServiceClient(invoker).GetLetterheadAsync(new())
            ),
            Number = order.Number,
            Client = order.Details.Client.Name,
            State = order.State,
            ReceivedOn = order.Details.ReceivedOn,
            PromisedOn = order.Details.PromisedOn,
            ExpiresOn = lab.DateAt(link.Link.ExpireTime.ToDateTimeOffset()).Iso(),
            Items =
            {
                order.Items.Select(item => new ItemProgress
                {
                    SlipNumber = item.SlipNumber,
                    Name = item.Device.Name,
                    Serial = item.Device.Serial,
                    State = item.State,
                    DocumentNumber = item.DocumentNumber,
                    Verdict = item.Verdict,
                    DocumentWithdrawn = item.DocumentWithdrawn,
                }),
            },
        };
    }

    public override async Task<FileContent> GetLinkedCertificates(
        GetLinkedCertificatesRequest request,
        ServerCallContext context
    )
    {
        var link = await links.OpenAsync(request.Code);
        var lab = await labs.FindAsync(link.LabId);
        if (request.SlipNumber.Length == 0)
        {
            return await peers.AskAsync(ServiceNames.Certification, lab, invoker =>
                new PaperService.PaperServiceClient(invoker).GetOrderCertificatesAsync(new() { OrderId = link.OrderId })
            );
        }

        var id = (await OrderAsync(lab, link.OrderId))
            .Items.FirstOrDefault(item => item.SlipNumber == request.SlipNumber && item.DocumentId.Length > 0)
            .OrRefuse(NoDocument)
            .DocumentId;

        // Registry may not yet have heard of a withdrawal.
        var document = await peers.AskAsync(ServiceNames.Certification, lab, invoker =>
            new DocumentService.DocumentServiceClient(invoker).GetDocumentAsync(new() { Document = id })
        );
        if (document.Status is not (Status.Valid or Status.Expired))
        {
            throw NoDocument();
        }

        return await peers.AskAsync(ServiceNames.Certification, lab, invoker =>
            new DocumentService.DocumentServiceClient(invoker).DownloadDocumentAsync(new() { Document = id })
        );

        static RefusalException NoDocument() => Refuse.NotFound("", "no_linked_document");
    }
}
