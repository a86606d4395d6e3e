using Calibration.Contracts.Api;
using Calibration.Documents.Papers;
using Grpc.Core;

namespace Calibration.Certification.Papers;

internal sealed partial class PaperApi
{
    public override async Task<FileContent> GetRecallNotices(GetRecallNoticesRequest request, ServerCallContext context)
    {
        var recall = await peers.ForwardAsync(ServiceNames.Registry, context, invoker =>
            new RecallService.RecallServiceClient(invoker).GetRecallAsync(new() { RecallId = request.RecallId })
        );
        if (recall.Listing)
        {
            throw Refuse.Precondition("", "recall_listing");
        }

        // The lab's own instruments have no customer to write to.
        var customers = recall
            .Customers.Select(customer => customer.CustomerId)
            .Where(id => id.Length > 0 && (request.CustomerId.Length == 0 || id == request.CustomerId));
        var letters = new List<RecallLetter>();
        foreach (var id in customers)
        {
            letters.Add(await LetterAsync(recall.Id, id, context));
        }

        if (letters.Count == 0)
        {
            throw Refuse.Precondition("", "no_notices");
        }

        var (lab, today) = (await StationeryAsync(context), context.Caller().Lab.DateAt(journal.Now));
        return Pdf($"recall-notice.{today.Iso()}", () => RecallLetters.Write(lab, today, letters));
    }

    private async Task<RecallLetter> LetterAsync(string recallId, string customerId, ServerCallContext context)
    {
        var customer = await peers.ForwardAsync(ServiceNames.Registry, context, invoker =>
            new CustomerService.CustomerServiceClient(invoker).GetCustomerAsync(new() { CustomerId = customerId })
        );
        var asked = new ListRecallEntriesRequest
        {
            RecallId = recallId,
            CustomerId = customerId,
            PageSize = RequestLimits.PageSize,
        };
        var entries = new List<RecallEntry>();
        do
        {
            var page = await peers.ForwardAsync(ServiceNames.Registry, context, invoker =>
                new RecallService.RecallServiceClient(invoker).ListRecallEntriesAsync(asked)
            );
            entries.AddRange(page.Entries);
            asked.PageToken = page.NextPageToken;
        } while (asked.PageToken.Length > 0);
        return new(customer.Details, entries);
    }
}
