using Calibration.Documents.Papers;
using Google.Protobuf;
using Grpc.Core;
using Packing = Calibration.Contracts.V1.GetOrderCertificatesRequest.Types.Packing;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Certification.Papers;

internal sealed partial class PaperApi
{
    /// <summary>A pack is made in memory.</summary>
    private const int LargestPackMegabytes = 128;

    public override async Task<FileContent> GetOrderCertificates(
        GetOrderCertificatesRequest request,
        ServerCallContext context
    )
    {
        var order = await OrderAsync(request.OrderId, context);
        var documents = await DocumentsAsync(Chosen(order, request.ItemIds), context);
        var (files, size) = (new List<(string Name, byte[] Pdf)>(), 0L);
        foreach (
            var (item, document) in documents.Where(each => each.Document.Status is Status.Valid or Status.Expired)
        )
        {
            var pdf = await journal.FileAsync(context.LabId(), document.PdfSha256);
            files.Add(($"{item.SlipNumber}_{FileName(document.Number)}.pdf", pdf));
            size += pdf.Length;
            if (size > LargestPackMegabytes << 20)
            {
                throw Refuse.Precondition("", "pack_too_large", LargestPackMegabytes);
            }
        }

        if (files.Count == 0)
        {
            throw Refuse.Precondition("", "no_certificates");
        }

        if (request.Packing is Packing.Print or Packing.PrintTwoSided)
        {
            var twoSided = request.Packing == Packing.PrintTwoSided;
            return Pdf(order.Number + ".print", () =>
                CertificatePacks.Merge(order.Number, files.Select(file => file.Pdf), twoSided)
            );
        }

        return new()
        {
            Name = order.Number + ".zip",
            MediaType = "application/zip",
            Content = UnsafeByteOperations.UnsafeWrap(CertificatePacks.Zip(files)),
        };
    }
}
