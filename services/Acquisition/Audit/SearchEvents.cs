using Calibration.Acquisition.Audit.Feeds;
using Grpc.Core;

namespace Calibration.Acquisition.Audit;

internal sealed partial class AuditApi
{
    public override async Task<SearchEventsResponse> SearchEvents(
        SearchEventsRequest request,
        ServerCallContext context
    )
    {
        var clients = LogClients.For(peers, context, request.Institute);
        var (size, cursor) = (
            Paging.Size(request.PageSize),
            LogCursors.Read(request.PageToken, clients.Tenant, "pageToken")
        );
        if (request.Service.Length > 0 && !LogClients.Services.Contains(request.Service))
        {
            throw Refuse.Invalid("service", "unknown_service", string.Join(", ", LogClients.Services));
        }

        var filter = new SearchEventsRequest(request) { Institute = clients.Institute, PageToken = "" };
        var pages = await Task.WhenAll(
            clients
                .Keepers.Where(service => request.Service.Length == 0 || service == request.Service)
                .Select(service =>
                {
                    var question = cursor.Places.TryGetValue(service, out var place)
                        ? new SearchLogRequest { Filter = filter, Before = place.Size }
                        : new SearchLogRequest { Filter = filter };
                    return clients.AskAsync(service, log => log.SearchLogAsync(question));
                })
        );

        var events = LogCursors.Merge(pages, newestFirst: true).Take(size).ToList();
        foreach (var newest in pages.Select(page => page.Events.FirstOrDefault()).OfType<LoggedEvent>())
        {
            cursor.Places[newest.Service] = new()
            {
                Size = events.FindLast(logged => logged.Service == newest.Service)?.Position ?? newest.Position + 1,
            };
        }

        return new()
        {
            Events = { events },
            NextPageToken =
                pages.Any(page => page.More) || pages.Sum(page => page.Events.Count) > size ? cursor.Format() : "",
        };
    }
}
