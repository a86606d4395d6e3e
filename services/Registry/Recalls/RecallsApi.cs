using System.Text.Json;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Calibration.Registry.Traces;
using Grpc.Core;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Recalls;

internal sealed class RecallsApi(Journal journal) : RecallService.RecallServiceBase
{
    // Of an entry d. A document may be withdrawn before or after it is listed, and its entry is not told.
    private string WaitsForDecision =>
        $"""
            d.is_open and not exists (select from {journal.Service}.mt_doc_documents kept
                where kept.tenant_id = d.tenant_id and kept.id = d.data ->> 'documentId'
                    and kept.data -> 'document' ->> 'withdrawn' = 'true')
            """;

    public override async Task<Recall> GetRecall(GetRecallRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var recall = await DescribeAsync(session, await FindAsync(request.RecallId, context));
        var names = await session.CustomerNamesAsync(recall.Customers.Select(customer => customer.CustomerId));
        foreach (var customer in recall.Customers)
        {
            customer.Name = names.GetValueOrDefault(customer.CustomerId, "");
        }

        return recall;
    }

    public override async Task<ListRecallsResponse> ListRecalls(ListRecallsRequest request, ServerCallContext context)
    {
        var (lab, standard) = (context.LabId(), request.StandardId);
        await using var institute = journal.Query(Journal.Institute);
        await using var session = journal.Query(lab);
        var rows = institute.Query<RecallState>().Where(row => row.MatchesSql("d.labs @> array[?::text]", lab));
        var (page, next) = await rows.WhereIf(standard.Length > 0, row => row.StandardId == standard)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        var response = new ListRecallsResponse { NextPageToken = next };
        foreach (var recall in page)
        {
            response.Recalls.Add(await DescribeAsync(session, recall));
            response.Recalls[^1].Customers.Clear();
        }

        return response;
    }

    public override async Task<ListRecallEntriesResponse> ListRecallEntries(
        ListRecallEntriesRequest request,
        ServerCallContext context
    )
    {
        var id = (await FindAsync(request.RecallId, context)).Id;
        var (size, customer, after) = (Paging.Size(request.PageSize), request.CustomerId, request.PageToken);
        await using var session = journal.Query(context.LabId());
        var rows = session
            .Query<RecallEntryState>()
            .Where(row => row.RecallId == id)
            .Where(row => row.MatchesSql("d.place > ?", after))
            .WhereIf(request.OpenOnly, row => row.MatchesSql(WaitsForDecision))
            .WhereIf(request.ChangedOnly, row => row.Changes)
            .WhereIf(customer.Length > 0, row => row.CustomerId == customer);
        var entries = await rows.OrderBy(row => row.Place).Take(size + 1).ToListAsync();
        var documents = (
            await session.LoadManyAsync<DocumentState>(entries.Select(entry => entry.DocumentId))
        ).ToDictionary(document => document.Id, document => document.Document);
        var (page, next) = Paging.Cut(entries, size, entry => entry.Place);
        return new()
        {
            Entries = { page.Select(entry => new RecallEntry(entry.Entry) { Document = documents[entry.DocumentId] }) },
            NextPageToken = next,
        };
    }

    public override async Task<ListDocumentRecallsResponse> ListDocumentRecalls(
        ListDocumentRecallsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        return await Recalls.ListDocumentRecalls.RunAsync(session, request);
    }

    // The answer is read once the write is stored, since its counts are queries.
    public override async Task<Recall> SetRecallValues(SetRecallValuesRequest request, ServerCallContext context)
    {
        var recall = await FindAsync(request.RecallId, context);
        await journal.WriteAsync(context, request, work =>
            Recalls.SetRecallValues.RunAsync(work, request, recall.StandardId)
        );
        return await GetRecall(new() { RecallId = recall.Id }, context);
    }

    public override Task<RecallEntry> DecideRecallEntry(DecideRecallEntryRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var entry = await work.LoadAsync<RecallEntryState>(request.EntryId);
            if (entry.State?.RecallId != request.RecallId)
            {
                throw Register.NotFound("entryId", request.EntryId);
            }

            var document = (await work.Session.RequireAsync<DocumentState>(entry.State.DocumentId, "entryId")).Document;
            entry.Append(Recalls.DecideRecallEntry.Decide(request, new(entry.State.Entry) { Document = document }));
            return new RecallEntry(entry.State.Entry) { Document = document };
        });

    private async Task<RecallState> FindAsync(string id, ServerCallContext call)
    {
        var recall = (await journal.ReadAsync<RecallState>(Journal.Institute, id)).State;
        var visible = recall?.Labs.Contains(call.LabId()) == true ? recall : null;
        return visible.OrThrow(() => Register.NotFound("recallId", id));
    }

    private async Task<Recall> DescribeAsync(IQuerySession session, RecallState recall)
    {
        var standard = (await journal.ReadAsync<StandardState>(recall.OwnerLabId, recall.StandardId)).State!;
        var counts = await session.QueryAsync<string>(
            $"""
            select json_build_object('customerId', customer_id, 'entries', count(*),
                'openEntries', count(*) filter (where {WaitsForDecision}),
                'changedVerdicts', count(*) filter (where changes))::text
            from {journal.Service}.mt_doc_recall_entries d
            where tenant_id = ? and recall_id = ? group by customer_id order by customer_id
            """,
            session.TenantId,
            recall.Id
        );
        var customers = counts
            .Select(json => JsonSerializer.Deserialize<RecalledCustomer>(json, EventJson.Options)!)
            .ToList();
        return new()
        {
            Id = recall.Id,
            StandardId = standard.Id,
            OwnerLabId = standard.LabId,
            StandardName = standard.Details.Device.Name,
            Serial = standard.Details.Device.Serial,
            Suspensions = { standard.Suspensions().Where(suspension => suspension.RecallId == recall.Id) },
            NewValues = recall.NewValues,
            Listing = recall.Listing,
            Entries = customers.Sum(customer => customer.Entries),
            OpenEntries = customers.Sum(customer => customer.OpenEntries),
            ChangedVerdicts = customers.Sum(customer => customer.ChangedVerdicts),
            Closed = !recall.Listing && customers.TrueForAll(customer => customer.OpenEntries == 0),
            LabIds = { recall.Reached },
            Customers = { customers },
        };
    }
}
