using Calibration.Contracts.Api;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Orders;
using Calibration.Registry.Traces;
using Marten;
using Marten.Linq.MatchesSql;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Registry.Statistics;

/// <summary>Reads one lab's work in a period. Certification lists the documents, since only it knows their verifiers.</summary>
internal sealed class LabWorkReader(IQuerySession session, Peers peers, Lab lab, DateOnly today)
{
    public async Task<List<CountedWork>> ReadAsync(DateOnly from, DateOnly to, CancellationToken cancellation)
    {
        var work = await OverdueAsync(from, to);
        var request = new ListDocumentsRequest
        {
            WorkedFrom = from.Iso(),
            WorkedTo = to.Iso(),
            PageSize = RequestLimits.PageSize,
        };
        do
        {
            cancellation.ThrowIfCancellationRequested();
            var page = await peers.AskAsync(ServiceNames.Certification, lab, invoker =>
                new DocumentService.DocumentServiceClient(invoker).ListDocumentsAsync(request)
            );
            var standing = page.Documents.Where(document => document.Status is Status.Valid or Status.Expired).ToList();
            work.AddRange(standing.Count > 0 ? await CompletedAsync(standing) : []);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
        return work;
    }

    private async Task<List<CountedWork>> CompletedAsync(List<Document> documents)
    {
        string[] instrumentIds = [.. documents.Select(document => document.InstrumentId).Distinct()];
        var mandatory = await session
            .Query<InstrumentState>()
            .Where(instrument => instrument.Mandatory && instrument.Id.IsOneOf(instrumentIds))
            .Select(instrument => instrument.Id)
            .ToListAsync();
        var orders = await session
            .Query<OrderState>()
            .Where(order => order.MatchesSql("d.instrument_ids && ?", new object[] { instrumentIds }))
            .ToListAsync();
        var items = orders
            .SelectMany(order => order.Items, (order, item) => (Order: order, Item: item.ToMessage()))
            .Where(found => found.Item.ReadyOn.Length > 0)
            .ToLookup(found => found.Item.VerificationId);
        var kept = await session.LoadManyAsync<DocumentState>(documents.Select(document => document.Id));
        var ownerIds = kept.ToDictionary(document => document.Id, document => document.Document.CustomerId);
        var names = await session.CustomerNamesAsync([.. ownerIds.Values, .. orders.Select(order => order.CustomerId)]);
        return [.. documents.Select(Count)];

        CountedWork Count(Document document)
        {
            var work = new CountedWork(
                lab,
                document.Date.Day()!.Value,
                document.Procedure,
                names.GetValueOrDefault(ownerIds.GetValueOrDefault(document.Id, ""), document.Customer),
                document.Verifier?.Signer ?? new(),
                mandatory.Contains(document.InstrumentId),
                document.Verdict
            );
            if (!items.Contains(document.VerificationId))
            {
                return work;
            }

            var (order, item) = items[document.VerificationId].First();
            var ready = item.ReadyOn.Day()!.Value;
            return work with
            {
                Customer = names.GetValueOrDefault(order.CustomerId, order.ClientName),
                Mandatory = item.Details.Mandatory,
                TurnaroundDays = ready.DayNumber - order.ReceivedOn.Day()!.Value.DayNumber,
                WasLate = order.PromisedOn.Day() is { } promised ? ready > promised : null,
            };
        }
    }

    private async Task<List<CountedWork>> OverdueAsync(DateOnly from, DateOnly to)
    {
        int[] unfinished = [(int)Order.Types.State.Received, (int)Order.Types.State.InProgress];
        var last = to < today ? to : today.AddDays(-1);
        var orders = await session
            .Query<OrderState>()
            .Where(order => order.StageNumber.IsOneOf(unfinished))
            .WhereDays("d.data #>> '{details,promisedOn}'", from.Iso(), last.Iso())
            .ToListAsync();
        var names = await session.CustomerNamesAsync(orders.Select(order => order.CustomerId));
        return
        [
            .. orders.SelectMany(
                order => order.Items.Where(item => item.IsOpen),
                (order, item) =>
                    new CountedWork(
                        lab,
                        order.PromisedOn.Day()!.Value,
                        item.Details.Procedure,
                        names.GetValueOrDefault(order.CustomerId, order.ClientName),
                        item.Assignee ?? new(),
                        item.Details.Mandatory,
                        Verdict: null
                    )
            ),
        ];
    }
}
