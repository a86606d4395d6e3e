using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Recalls;

/// <summary>Finds the recalls in which some documents are listed, and were not decided to stand.</summary>
internal static class ListDocumentRecalls
{
    public static async Task<ListDocumentRecallsResponse> RunAsync(
        IQuerySession session,
        ListDocumentRecallsRequest request
    )
    {
        var lab = session.TenantId;
        var recalls = await session
            .ForTenant(Journal.Institute)
            .Query<RecallState>()
            .Where(row => row.MatchesSql("d.labs @> array[?::text]", lab))
            .Select(row => row.Id)
            .ToListAsync();
        var entries = await session.LoadManyAsync<RecallEntryState>(
            recalls.SelectMany(_ => request.DocumentIds.Distinct(), RecallEntryState.IdOf).ToList()
        );
        var doubted = entries
            .Where(entry => entry.Entry.Decision != RecallEntry.Types.Decision.Stands)
            .OrderBy(entry => entry.RecallId, StringComparer.Ordinal);
        return new()
        {
            Recalls =
            {
                doubted.Select(entry => new DocumentRecall
                {
                    DocumentId = entry.DocumentId,
                    RecallId = entry.RecallId,
                    StandardSerial = entry.Entry.Via[0],
                    Decision = entry.Entry.Decision,
                }),
            },
        };
    }
}
