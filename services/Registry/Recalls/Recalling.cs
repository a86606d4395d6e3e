using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Calibration.Registry.Traces;

namespace Calibration.Registry.Recalls;

/// <summary>Lists and recomputes the documents that a recall affects. Callers hold the standards' lock.</summary>
internal static class Recalling
{
    /// <summary>The documents of one transaction. The rest follow by a fact, so that a large recall holds nothing up.</summary>
    public const int Batch = 100;

    /// <summary>Opens a recall if it is new, and begins a pass through its documents.</summary>
    public static async Task OpenRecallAsync(
        this UnitOfWork work,
        string recallId,
        StandardState standard,
        StandardValues? newValues,
        string reason = ""
    )
    {
        var recall = await work.LoadAsync<RecallState>(recallId, Journal.Institute);
        recall.Append(recall.State is null ? [new RecallOpened(standard.Id, standard.LabId)] : []);
        recall.Append(new RecallRoundBegun(newValues?.CalculateSize() > 0 ? newValues : null, reason));
        await work.ContinueAsync(recall, standard, "");
    }

    public static async Task ContinueAsync(
        this UnitOfWork work,
        Loaded<RecallState> recall,
        StandardState standard,
        string after
    )
    {
        List<Suspension> doubts = [.. standard.Suspensions().Where(doubt => doubt.RecallId == recall.Id)];
        var from = DocumentState.PlaceOf(doubts.Min(doubt => doubt.DoubtfulSince.Day() ?? DateOnly.MinValue));
        var descent = await Descent.FromAsync(work.Session, [standard], (certificate, day) =>
            standard.DoubtsOn(day, certificate).Any(doubt => doubt.RecallId == recall.Id)
        );
        var documents = await descent.PageAsync(
            work.Session,
            null,
            after.Or(from),
            DocumentState.PlaceOf(DateOnly.MaxValue),
            Batch + 1
        );
        var assessor = new Assessor(work, recall);
        foreach (var document in documents.Take(Batch))
        {
            var ways = await Lineage.DoubtsAsync(work, document);
            if (ways.Where(way => way.RecallId == recall.Id).MinBy(way => way.Via.Count) is { } doubt)
            {
                await assessor.ListAsync(document, doubt, null);
            }
        }

        if (documents.Count > Batch)
        {
            work.Publish(
                new RecallContinued
                {
                    Origin = recall.Origin(),
                    Round = recall.State!.Round,
                    After = documents[Batch - 1].Place,
                }
            );
        }
        else
        {
            recall.Append(new RecallRoundEnded());
        }
    }

    /// <summary>Lists a document that has just come in, unless the certificate through which it is in doubt was decided to stand.</summary>
    public static async Task ListIfDoubtfulAsync(this UnitOfWork work, DocumentState document, DocumentKept kept)
    {
        foreach (var doubt in (await Lineage.DoubtsAsync(work, document)).OrderBy(doubt => doubt.Via.Count))
        {
            if (!await doubt.IsClearedAsync(async (lab, id) => (await work.LoadAsync<RecallEntryState>(id, lab)).State))
            {
                var recall = await work.LoadAsync<RecallState>(doubt.RecallId, Journal.Institute);
                await new Assessor(work, recall).ListAsync(document, doubt, kept);
            }
        }
    }
}

internal sealed class RecallContinuation : IFactHandler<RecallContinued>
{
    public async Task HandleAsync(RecallContinued fact, UnitOfWork work)
    {
        await work.LockStandardsAsync();
        var recall = await work.LoadAsync<RecallState>(fact.Origin.StreamId, Journal.Institute);
        if (recall.State is { Listing: true } state && state.Round == fact.Round)
        {
            await work.ContinueAsync(
                recall,
                (await work.LoadAsync<StandardState>(state.StandardId, state.OwnerLabId)).State!,
                fact.After
            );
        }
    }
}
