using Calibration.Certification.Issues;
using Calibration.Documents.Papers;
using FluentValidation;
using Grpc.Core;
using Marten;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Certification.Papers;

internal sealed class GetOrderLabelsValidator : AbstractValidator<GetOrderLabelsRequest>
{
    public GetOrderLabelsValidator() =>
        RuleFor(request => request.Skip)
            .InclusiveBetween(0, LabelSheets.PerSheet - 1)
            .Because(Texts.Get("paper.skip", LabelSheets.PerSheet - 1));
}

internal sealed class GetStickersValidator : AbstractValidator<GetStickersRequest>
{
    public GetStickersValidator()
    {
        RuleFor(request => request.Skip)
            .InclusiveBetween(0, LabelSheets.PerSheet - 1)
            .Because(Texts.Get("paper.skip", LabelSheets.PerSheet - 1));
        RuleFor(request => request.OrderId)
            .Must((request, order) => (order.Length > 0) != (request.Document.Length > 0))
            .Because(Texts.Get("paper.order_or_document"));
    }
}

internal sealed partial class PaperApi
{
    public override async Task<FileContent> GetOrderLabels(GetOrderLabelsRequest request, ServerCallContext context)
    {
        var (order, lab) = (await OrderAsync(request.OrderId, context), await StationeryAsync(context));
        var items = Chosen(order, request.ItemIds)
            .FindAll(item => item.State is not (ItemStage.Returned or ItemStage.Cancelled));
        if (items.Count == 0)
        {
            throw Refuse.Precondition("", "no_labels");
        }

        return Pdf(order.Number + ".labels", () =>
            LabelFaces.ItemLabels(lab, new(request.Stock, request.Skip), order, items)
        );
    }

    public override async Task<FileContent> GetStickers(GetStickersRequest request, ServerCallContext context)
    {
        var (name, candidates) = await (
            request.Document.Length > 0 ? OfDocumentAsync(request.Document, context) : OfOrderAsync(request, context)
        );
        var stickers = candidates.FindAll(sticker => Sticker.IsEarnedBy(sticker.Certificate));
        if (stickers.Count == 0)
        {
            throw Refuse.Precondition("", "no_stickers");
        }

        var lab = await StationeryAsync(context);
        return Pdf(name + ".stickers", () => LabelFaces.Stickers(lab, new(request.Stock, request.Skip), stickers));
    }

    private async Task<(string Name, List<Sticker> Stickers)> OfOrderAsync(
        GetStickersRequest request,
        ServerCallContext context
    )
    {
        var order = await OrderAsync(request.OrderId, context);
        var documents = await DocumentsAsync(Chosen(order, request.ItemIds), context);
        return (order.Number, documents.ConvertAll(each => new Sticker(each.Document, each.Item.SlipNumber)));
    }

    private async Task<(string Name, List<Sticker> Stickers)> OfDocumentAsync(string name, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var match = await session.Query<DocumentRow>().FirstOrDefaultAsync(row => row.Id == name || row.Number == name);
        var found = match.OrRefuse(() => Refuse.NotFound("document", "document_not_found", name));
        return (FileName(found.Number), [new(found.At(journal.Now), SlipNumber: "")]);
    }
}
