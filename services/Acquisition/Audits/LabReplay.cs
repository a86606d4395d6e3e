using Calibration.Ledger;
using Calibration.ServiceDefaults.Logs;

namespace Calibration.Acquisition.Audits;

/// <summary>Replays each verification of a lab as its events pass, and forgets it once its review and files are checked.</summary>
/// <param name="clients">Null to leave reviews and files out.</param>
internal sealed class LabReplay(LogClients? clients, Findings findings) : IHistoryReader
{
    private const int MostResults = 20;

    private readonly List<VerificationReplay> passed = [];
    private VerificationReplay? present;

    public void Take(ChainedEvent stored)
    {
        if (stored.Link.Stream != present?.Id)
        {
            Finish();
            present = new(stored.Link.Stream, findings);
        }

        present.Take(stored);
    }

    public async Task PauseAsync(Checkpoint checkpoint, bool last, CancellationToken cancellation)
    {
        if (last)
        {
            Finish();
        }

        foreach (var batch in passed.Chunk(50))
        {
            var reviews = await ReviewsAsync(batch);
            foreach (var verification in batch)
            {
                await CheckAsync(verification, reviews?[verification.Id], checkpoint);
            }
        }

        passed.Clear();
    }

    private void Finish()
    {
        if (present is not null)
        {
            findings.Report.Results.Add(present.Outcomes.Where(result => result.Differences.Count > 0).Take(MostResults - findings.Report.Results.Count));
            if (clients is not null)
            {
                passed.Add(present);
            }
        }
    }

    // Null if Certification's log is damaged, which its own check tells.
    private async Task<ILookup<string, ChainedEvent>?> ReviewsAsync(VerificationReplay[] batch)
    {
        try
        {
            return Evidence.EventsOf(await clients!.HistoriesAsync(ServiceNames.Certification, batch.Select(verification => verification.Id))).ToLookup(stored => stored.Link.Stream);
        }
        catch (Refusal damaged) when (damaged.Code == Grpc.Core.StatusCode.DataLoss)
        {
            return null;
        }
    }

    // The lab works on during the check, so a review may be ahead of what was read of its verification.
    private async Task CheckAsync(VerificationReplay verification, IEnumerable<ChainedEvent>? events, Checkpoint checkpoint)
    {
        var review = new ReviewReplay(verification, findings);
        if (events is not null)
        {
            var known = Math.Max(ReviewReplay.Within(events, verification.Length).Count(), events.Count(stored => string.CompareOrdinal(stored.Link.Time, checkpoint.Time) < 0));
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
            if (shown is null || (document.WithdrawalTime is not null && shown.Status is not (Document.Types.Status.Withdrawn or Document.Types.Status.Replaced)) || !AsIssued(shown).Equals(AsIssued(document)))
            {
                findings.Add("document_misfiled", new(ServiceNames.Certification, verification.Id), document.Number);
            }
        }

        static Document AsIssued(Document document) => new(document) { Status = default, ReplacedBy = "", WithdrawalReason = "", WithdrawalTime = null };
    }
}
