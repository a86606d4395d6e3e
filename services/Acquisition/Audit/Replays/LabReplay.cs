using Calibration.Acquisition.Verifications;
using Calibration.Ledger;
using Calibration.ServiceDefaults.MerkleLog;

namespace Calibration.Acquisition.Audit.Replays;

/// <summary>Replays each verification of a lab as its events pass, and forgets it once its review and files are checked.</summary>
/// <param name="clients">Null to leave reviews and files out.</param>
internal sealed class LabReplay(LogClients? clients, AuditFindings findings) : IHistoryReader
{
    private const int MostResults = 20;
    private const int MostThreads = 4;

    private List<List<ChainedEvent>> histories = [];
    private Task<(VerificationReplay Verification, AuditFindings Own)[]> replaying = Task.FromResult(Replay([]));

    public void Take(ChainedEvent stored)
    {
        if (histories is not [.., [var first, ..]] || first.Link.Stream != stored.Link.Stream)
        {
            histories.Add([]);
        }

        histories[^1].Add(stored);
    }

    // A page's verifications are replayed while the next page's chains are checked.
    public async Task PauseAsync(Checkpoint checkpoint, bool last, CancellationToken cancellation)
    {
        await CollectAsync(checkpoint);
        var ended = last ? histories.Count : Math.Max(histories.Count - 1, 0);
        (var whole, histories) = (histories[..ended], histories[ended..]);
        replaying = Task.Run(() => Replay(whole), cancellation);
        if (last)
        {
            await CollectAsync(checkpoint);
        }
    }

    private static (VerificationReplay, AuditFindings)[] Replay(List<List<ChainedEvent>> whole)
    {
        var replayed = new (VerificationReplay, AuditFindings)[whole.Count];
        Parallel.For(
            0,
            whole.Count,
            new() { MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, MostThreads) },
            index =>
            {
                var own = new AuditFindings("");
                replayed[index] = (new VerificationReplay(whole[index][0].Link.Stream, own).Run(whole[index]), own);
            }
        );
        return replayed;
    }

    private async Task CollectAsync(Checkpoint checkpoint)
    {
        foreach (var batch in (await replaying).Chunk(50))
        {
            var reviews = clients is null ? null : await ReviewsAsync(batch.Select(each => each.Verification.Id));
            foreach (var (verification, own) in batch)
            {
                findings.Include(own.Report);
                findings.Report.Results.Add(
                    verification
                        .Outcomes.Where(result => result.Differences.Count > 0 && !result.Superseded)
                        .Take(MostResults - findings.Report.Results.Count)
                );
                if (clients is not null)
                {
                    await CheckAsync(verification, reviews?[verification.Id], checkpoint);
                }
            }
        }
    }

    // Null if Certification's log is damaged, which its own check tells.
    private async Task<ILookup<string, ChainedEvent>?> ReviewsAsync(IEnumerable<string> ids)
    {
        try
        {
            return Evidence
                .EventsOf(await clients!.HistoriesAsync(ServiceNames.Certification, ids))
                .ToLookup(stored => stored.Link.Stream);
        }
        catch (RefusalException damaged) when (damaged.Code == Grpc.Core.StatusCode.DataLoss)
        {
            return null;
        }
    }

    // The lab works on during the check, so a review may be ahead of what was read of its verification.
    private async Task CheckAsync(
        VerificationReplay verification,
        IEnumerable<ChainedEvent>? events,
        Checkpoint checkpoint
    )
    {
        var review = new ReviewReplay(verification, findings);
        if (events is not null)
        {
            var known = Math.Max(
                ReviewReplay.Within(events, verification.Length).Count(),
                events.Count(stored => string.CompareOrdinal(stored.Link.Time, checkpoint.Time) < 0)
            );
            review.Run(events.Take(known), checkpoint);
        }

        foreach (var file in verification.Files.Concat(review.Files))
        {
            file.Check(await clients!.FileAsync(file), findings);
        }

        // What users are shown and given comes from a projection, which no hash covers.
        foreach (var document in review.Documents)
        {
            var shown = await clients!.DocumentAsync(document.Id);
            if (
                shown is null
                || (
                    document.WithdrawalTime is not null
                    && shown.Status is not (Document.Types.Status.Withdrawn or Document.Types.Status.Replaced)
                )
                || !NoteDocument.AsIssued(shown).Equals(NoteDocument.AsIssued(document))
            )
            {
                findings.Add("document_misfiled", new(ServiceNames.Certification, verification.Id), document.Number);
            }
        }
    }
}
