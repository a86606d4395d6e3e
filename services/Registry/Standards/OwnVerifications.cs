using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Traces;
using Marten;

namespace Calibration.Registry.Standards;

/// <summary>Standards that are verified here: their instruments' documents become their certificates. Callers hold the standards' lock.</summary>
internal static class OwnVerifications
{
    /// <summary>
    /// Whether an instrument is a standard, though nobody has said so. A customer's gauge may share a short serial with the lab's,
    /// so it must be known to have the same maker and model.
    /// </summary>
    public static bool IsPlainly(this InstrumentState instrument, Device standard) =>
        instrument.Details.Device is var device
        && device.MayBe(standard)
        && Equals(device.Range, standard.Range)
        && (
            instrument.CustomerId.Length == 0
            || (
                device is { Manufacturer: not "", Model: not "" } && standard is { Manufacturer: not "", Model: not "" }
            )
        );

    /// <summary>The standards that an instrument is: those tied to it, and those that the lab owns or has borrowed and that it plainly is.</summary>
    public static async Task<IEnumerable<StandardState>> StandardsOfAsync(
        this IQuerySession session,
        InstrumentState instrument,
        DateOnly day
    )
    {
        var id = instrument.Id;
        var tied = await session.KnownStandards().Where(standard => standard.InstrumentId == id).ToListAsync();
        var namesakes = await session.StandardsWithAsync(instrument.SerialKey);
        return tied.Concat(
                namesakes.Where(standard =>
                    (standard.LabId != session.TenantId || standard.InstrumentId.Length == 0)
                    && standard.IsAtHand(session.TenantId, day)
                    && instrument.IsPlainly(standard.Details.Device)
                )
            )
            .DistinctBy(standard => standard.Id);
    }

    /// <summary>Gives a standard what a document says of it, unless it has that already. A passed in-service check extends nothing.</summary>
    public static async Task TakeAsync(this UnitOfWork work, Loaded<StandardState> standard, DocumentKept kept)
    {
        var (document, result) = (kept.Document, kept.Evaluation);
        if (
            standard.State!.Certificate(document.Number) is { Source: not null }
            || (kept.Record.Kind == Record.Types.Kind.InService && result.Verdict != Verdict.Fail)
        )
        {
            return;
        }

        var certificate = new StandardCertificate
        {
            Number = document.Number,
            Date = document.Date,
            ValidUntil = document.ValidUntil,
            Values = Recomputation.ValuesFrom(kept.Record, result),
            Failed = result.Verdict == Verdict.Fail,
            DocumentId = document.DocumentId,
            Withdrawn = document.Withdrawn,
        };
        await work.RecordAsync(
            standard,
            new(certificate, kept.IssuedAt, Source: new(work.Lab, kept.Standards)),
            document.Date.Day()!.Value
        );
    }

    /// <summary>Gives a standard the results that its instrument has had so far.</summary>
    public static async Task CatchUpAsync(
        this UnitOfWork work,
        Loaded<StandardState> standard,
        InstrumentState instrument
    )
    {
        foreach (
            var result in instrument
                .Standing.Where(result => !result.Paper)
                .SkipWhile(result => result.Verdict == Verdict.Fail)
        )
        {
            await work.TakeAsync(standard, (await work.LoadAsync<KeptRecord>(result.Id)).State!.Kept);
        }
    }
}
