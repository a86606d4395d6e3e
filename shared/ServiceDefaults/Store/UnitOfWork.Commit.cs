using Calibration.ServiceDefaults.MerkleLog;
using Calibration.ServiceDefaults.Messaging;
using JasperFx.Events;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Wolverine.Runtime;

namespace Calibration.ServiceDefaults.Store;

public sealed partial class UnitOfWork
{
    // The time that a Marten session takes to save grows with the square of its projected rows.
    private const int StreamsPerPart = 500;

    internal async Task CommitAsync()
    {
        var written = streams.Values.Where(stream => stream.Appended.Count > 0).ToList();
        if (written.Count > StreamsPerPart)
        {
            await SaveInPartsAsync(written);
        }
        else
        {
            Queue(Session, written);
            await PublishAndSaveAsync(Session, outbox);
        }

        foreach (var stream in written)
        {
            if (stream.Cacheable is { } head)
            {
                journal.Cache.AddOrUpdate((stream.Lab, stream.Id), head);
            }
        }
    }

    // It is still one transaction, which the last session commits. Session keeps its locks until it is disposed of.
    private async Task SaveInPartsAsync(List<Loaded> written)
    {
        await using var connection = await journal.Database.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        foreach (var part in written.Chunk(StreamsPerPart))
        {
            await using var session = journal.Join(transaction, Lab, commits: false);
            Queue(session, part);
            await session.SaveChangesAsync();
        }

        await using var last = journal.Join(transaction, Lab, commits: true);
        foreach (var operation in Session.PendingChanges.Operations())
        {
            last.QueueOperation(operation);
        }

        await PublishAndSaveAsync(last, journal.OutboxOf(last));
    }

    private async Task PublishAndSaveAsync(IDocumentSession session, MessageContext sender)
    {
        foreach (var fact in facts)
        {
            sender.Runtime.Services.GetRequiredService<BrokerStartup>().RequireStarted();
            await sender.PublishAsync(fact);
        }

        // A caller who hangs up does not stop a commit half way: a repeat then finds its answer.
        await session.SaveChangesAsync(CancellationToken.None);
    }

    // Marten looks for a pending stream by its id alone, and so would merge two labs' streams of one id. Each is
    // therefore made while none is pending.
    private void Queue(IDocumentSession session, IEnumerable<Loaded> written)
    {
        var pending = session.PendingChanges.Streams();
        var actions = new List<StreamAction>();
        foreach (var stream in written)
        {
            actions.Add(Append(session, stream));
            pending.Clear();
            QueueForLog(session, stream);
        }

        actions.ForEach(pending.Add);
    }

    private StreamAction Append(IDocumentSession session, Loaded stream)
    {
        IDocumentOperations tenant = stream.Lab == Lab ? session : session.ForTenant(stream.Lab);
        object[] data = [.. stream.Appended.Select(envelope => envelope.Data)];
        var action =
            stream.Appended[0].Version == 1
                ? tenant.Events.StartStream(stream.Id, data)
                : tenant.Events.Append(stream.Id, stream.Appended[^1].Version, data);
        foreach (var (stored, envelope) in action.Events.Zip(stream.Appended))
        {
            stored.Headers = envelope.Headers();
        }

        return action;
    }

    private void QueueForLog(IDocumentSession session, Loaded stream)
    {
        var hashes = Convert.FromHexString(string.Concat(stream.Appended.Select(envelope => envelope.Hash)));
        var row = new QueueRow(Service, stream.Lab, stream.Id, stream.Appended[0].Version, hashes);
        session.QueueSqlCommand(
            $"insert into {Service}.log_queue (lab, stream, first_version, hashes, seal) values (?, ?, ?, ?, ?)",
            row.Lab,
            row.Stream,
            row.FirstVersion,
            row.Hashes,
            journal.LogKeys.Seal(row.ToBytes())
        );
    }
}
