using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Calibration.Registry.Traces;

namespace Calibration.Registry.Recalls;

/// <summary>
/// Enters documents in one recall. New values are carried down: a gauge in between is recomputed first, and its result
/// is the next one's standard.
/// </summary>
internal sealed class Assessor(UnitOfWork work, Loaded<RecallState> recall)
{
    private readonly Dictionary<string, StandardValues?> carried = [];

    /// <param name="kept">The document's record, if it is not stored yet.</param>
    public async Task ListAsync(DocumentState document, Doubt doubt, DocumentKept? kept)
    {
        var entry = await work.LoadAsync<RecallEntryState>(
            RecallEntryState.IdOf(recall.Id, document.Id),
            document.LabId
        );
        var recalled = new DocumentRecalled(
            recall.Id,
            document.Id,
            document.Document.CustomerId,
            document.Place,
            doubt.Via
        );
        entry.Append(entry.State is null ? [recalled] : []);
        recall.Append(recall.State!.Reached.Contains(document.LabId) ? [] : [new RecallReachedLab(document.LabId)]);
        if (recall.State.NewValues is null)
        {
            return;
        }

        kept ??= await KeptAsync(document.LabId, document.Id);
        var corrections = await CorrectionsAsync(kept);
        var result = corrections.Count > 0 ? Recompute(kept, corrections) : null;
        if (result is not null && !result.Equals(entry.State!.Entry.Recomputed))
        {
            entry.Append(new RecallEntryRecomputed(result));
        }
    }

    /// <summary>What a document's record gives with new values, beside the result on which it was issued.</summary>
    /// <param name="corrections">The new values, by the record's field for the standard or the meter.</param>
    public static RecomputedResult Recompute(DocumentKept kept, Dictionary<string, StandardValues> corrections)
    {
        var (now, original) = (Evaluate(kept.Record, corrections), kept.Evaluation);
        var failed = now.Items.Where(item => item.Outcome == Item.Types.Outcome.Fail).ToList();
        var names = failed
            .Select(item => item.Id)
            .Distinct()
            .ToDictionary(id => id, id => Procedures.Of(kept.Record).ItemName(id));
        return new()
        {
            Verdict = now.Verdict,

            // A calibration keeps its verdict, and may still lose the conformity that it states.
            VerdictChanges = now.Verdict != original.Verdict || now.Conformity != original.Conformity,
            FailedItems = { failed },
            Problems = { now.Problems },
            Values = { now.Values },
            OriginalValues = { original.Values },
            CalculationVersion = Evaluator.CalculationVersion,
            ItemNames = { names.ToDictionary(name => name.Key, name => name.Value.English) },
            ItemNamesZh = { names.ToDictionary(name => name.Key, name => name.Value.Chinese) },
        };
    }

    // A record that is not usable with the new values, as when their points do not reach its readings, gets no verdict.
    private static Evaluation Evaluate(Record record, Dictionary<string, StandardValues> corrections)
    {
        try
        {
            return Evaluator.Evaluate(corrections.Aggregate(record, Corrected));
        }
        catch (RecordException unusable)
        {
            var problems = unusable.Faults.Select(fault => new Finding
            {
                Id = fault.Field,
                Message = fault.Cause.English,
                MessageZh = fault.Cause.Chinese,
            });
            return new() { Problems = { problems } };
        }
    }

    private static Record Corrected(Record record, KeyValuePair<string, StandardValues> correction) =>
        correction.Key == StandardUses.Meter
            ? Recomputation.WithMeter(record, correction.Value)
            : Recomputation.WithStandard(record, correction.Value);

    // The new values that reach a document's standard and meter. No result is computed from an auxiliary standard's.
    private async Task<Dictionary<string, StandardValues>> CorrectionsAsync(DocumentKept kept)
    {
        var corrections = new Dictionary<string, StandardValues>();
        foreach (var use in kept.Standards.Where(use => !use.IsAuxiliary()))
        {
            if (await ValuesAsync(use, kept.Document.Date.Day()!.Value) is { } values)
            {
                corrections[use.Field] = values;
            }
        }

        return corrections;
    }

    private async Task<StandardValues?> ValuesAsync(StandardUse use, DateOnly day)
    {
        var standard = (await work.LoadAsync<StandardState>(use.StandardId, use.OwnerLabId)).State;
        if (standard?.DoubtsOn(day, use.Certificate).Any(doubt => doubt.RecallId == recall.Id) == true)
        {
            return recall.State!.NewValues;
        }

        if (standard?.Certificate(use.Certificate) is not { Source: { } source, Certificate.DocumentId: var id })
        {
            return null;
        }

        // It is entered before it is known, so that a cycle ends here.
        if (carried.TryAdd(id, null))
        {
            var above = await KeptAsync(source.LabId, id);
            var corrections = await CorrectionsAsync(above);
            carried[id] =
                corrections.Count > 0 ? standard.ValuesFrom(above.Record, Evaluate(above.Record, corrections)) : null;
        }

        return carried[id];
    }

    private async Task<DocumentKept> KeptAsync(string lab, string id) =>
        (await work.LoadAsync<KeptRecord>(id, lab)).State!.Kept;
}
