using Calibration.Acquisition.Audit.Feeds;
using Grpc.Core;

namespace Calibration.Acquisition.Audit;

// Positions in a log have no gaps and are given only to what is committed, so a cursor of positions can miss nothing.
internal sealed partial class AuditApi
{
    private const int ShortestPause = 100;
    private const int LongestPause = 2000;

    public override async Task WatchEvents(
        WatchEventsRequest request,
        IServerStreamWriter<WatchedEvent> responseStream,
        ServerCallContext context
    )
    {
        var clients = OwnLab(context);
        var cursor = LogCursors.Read(request.Cursor, clients.Tenant, "cursor");
        if (request is { FromNow: true, Cursor: "" })
        {
            foreach (
                var last in (
                    await Task.WhenAll(clients.Keepers.Select(service => ReadAsync(service, after: null)))
                ).SelectMany(page => page.Events)
            )
            {
                cursor.Places[last.Service] = LogCursors.After(last);
            }

            await responseStream.WriteAsync(new() { Cursor = cursor.Format() }, context.CancellationToken);
        }

        for (var pause = ShortestPause; !lifetime.ApplicationStopping.IsCancellationRequested; )
        {
            var pages = await Task.WhenAll(clients.Keepers.Select(NextAsync));

            // After the reading, so that nothing which happened after a revocation is sent.
            await gate.AdmitAsync(context);
            foreach (var logged in LogCursors.Merge(pages, newestFirst: false))
            {
                (cursor.Places[logged.Service], pause) = (LogCursors.After(logged), ShortestPause);
                await responseStream.WriteAsync(
                    new() { Event = logged, Cursor = cursor.Format() },
                    context.CancellationToken
                );
            }

            if (!pages.Any(page => page.More))
            {
                if (request.StopAtEnd)
                {
                    return;
                }

                await Task.Delay(pause, context.CancellationToken);
                pause = Math.Min(2 * pause, LongestPause);
            }
        }

        throw Refuse.Unavailable("feed_stopping");

        Task<LogPage> ReadAsync(string service, LogPlace? after) =>
            clients.AskAsync(service, log => log.ReadLogAsync(new() { After = after }));

        // A service that is down holds up no other's events. Its own follow when it is back.
        async Task<LogPage> NextAsync(string service)
        {
            try
            {
                return await ReadAsync(service, cursor.Places.GetValueOrDefault(service) ?? new());
            }
            catch (RefusalException outage) when (outage.Code == StatusCode.Unavailable && !request.StopAtEnd)
            {
                return new();
            }
        }
    }
}
