using Calibration.Acquisition.Verifications;
using Grpc.Core;
using Marten;

namespace Calibration.Acquisition.Batches;

internal sealed partial class BatchApi(Journal journal, Peers peers) : BatchService.BatchServiceBase
{
    public override async Task<Batch> GetBatch(GetBatchRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var ids = await MembersAsync(session, request.BatchId);
        var query = session.CreateBatchQuery();
        var rows = query.LoadMany<VerificationRow>().ById(ids);
        var heads = Array.ConvertAll(ids, id => query.Events.FetchStreamState(id));
        await query.Execute();
        var summaries = (await rows).ToDictionary(row => row.Id, row => row.Summary);
        return new()
        {
            Id = request.BatchId,
            Verifications = { ids.Select(id => summaries[id]) },
            Versions = { (await Task.WhenAll(heads)).Select(head => head!.Version) },
        };
    }

    private static async Task<string[]> MembersAsync(IQuerySession session, string batchId)
    {
        var seats = await session.Query<BatchSeat>().Where(seat => seat.BatchId == batchId).ToListAsync();
        if (seats.Count == 0)
        {
            throw Refuse.NotFound("batchId", "batch_not_found");
        }

        return [.. seats.OrderBy(seat => seat.OpenedAt).Select(seat => seat.Id)];
    }
}
