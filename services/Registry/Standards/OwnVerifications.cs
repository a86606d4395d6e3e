using Calibration.Contracts.Evaluating;
using Calibration.Metrology;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Traces;
using Marten;

namespace Calibration.Registry.Standards;

/// <summary>
/// Standards that are verified here: their instruments' documents become their certificates. Callers hold the
/// standards' lock.
/// </summary>
internal static class OwnVerifications
{
    /// <summary>
    /// Whether an instrument is a standard, though nobody has said so. A customer's gauge may share a short serial with the lab's,
    /// so it must be known to have the same maker and model.
    /// </summary>
    public static bool IsPlainly(this InstrumentState instrument, Device standard)
    {
        var device = instrument.Details.Device;
        return device.MayBe(standard)
            && Equals(device.Range, standard.Range)
            && (instrument.CustomerId.Length == 0 || (HasMakerAndModel(device) && HasMakerAndModel(standard)));
    }

    /// <summary>Whether an instrument and a standard of any lab are one device, even if their ranges were entered otherwise.</summary>
    public static bool Is(this InstrumentState instrument, StandardState standard)
    {
        var (device, other) = (instrument.Details.Device, standard.Details.Device);
        var sameMake = HasMakerAndModel(device) && HasMakerAndModel(other) && device.MayBe(other);
        return standard.InstrumentId == instrument.Id
            || (sameMake && device.Quantity() == other.Quantity())
            || (!standard.IsWeightSet && instrument.IsPlainly(other));
    }

    /// <summary>
    /// The standards that an instrument is: those tied to it, and those that the lab owns or has borrowed and that it
    /// plainly is.
    /// </summary>
    public static async Task<IEnumerable<StandardState>> StandardsOfAsync(
        this IQuerySession session,
        InstrumentState instrument,
        DateOnly day
    )
    {
        var id = instrument.Id;
        var tied = await session.KnownStandards().Where(standard => standard.InstrumentId == id).ToListAsync();
        var namesakes = await session.StandardsWithAsync(instrument.SerialKey);
        var plain = namesakes.Where(standard =>
            (standard.LabId != session.TenantId || standard.InstrumentId.Length == 0)
            && standard.IsAtHand(session.TenantId, day)
            && instrument.IsPlainly(standard.Details.Device)
        );
        return tied.UnionBy(plain, standard => standard.Id);
    }

    /// <summary>The values that a result gives a standard, in the unit of its own range, which may not be its instrument's.</summary>
    public static StandardValues? ValuesFrom(this StandardState standard, Record record, Evaluation result)
    {
        var values = Recomputation.ValuesFrom(record, result)?.Clone();
        var from = PressureUnit.Find(record.Instrument.Range?.Unit);
        var to = PressureUnit.Find(standard.Details.Device.Range?.Unit);
        if (values is null || from is null || to is null || from == to)
        {
            return values;
        }

        if (values.Mpe is { HasAbsolute: true } mpe)
        {
            mpe.Absolute = Converted(mpe.Absolute);
        }

        foreach (var point in values.CertifiedPoints)
        {
            point.Indication = Converted(point.Indication);
            point.Correction = Converted(point.Correction);
            point.ExpandedUncertainty = Converted(point.ExpandedUncertainty);
        }

        return values;

        double Converted(double pressure) => Rounding.ToDouble(from.ConvertTo(to, Rounding.ToDecimal(pressure)));
    }

    /// <summary>
    /// Gives a standard what a document says of it, unless it has that already. A passed in-service check extends
    /// nothing.
    /// </summary>
    public static async Task TakeAsync(this UnitOfWork work, Loaded<StandardState> standard, DocumentKept kept)
    {
        var (document, day) = (kept.Document, kept.Document.Date.Day()!.Value);
        var failed = kept.Evaluation.Verdict == Verdict.Fail;
        if (
            standard.State!.Certificate(document.Number) is { Source: not null }
            || (kept.Record.Kind == Record.Types.Kind.InService && !failed)
        )
        {
            return;
        }

        var certificate = new StandardCertificate
        {
            Number = document.Number,
            Date = document.Date,
            ValidUntil = document.ValidUntil,
            Values = standard.State.ValuesFrom(kept.Record, kept.Evaluation),
            Failed = failed,
            DocumentId = document.DocumentId,
            Withdrawn = document.Withdrawn,
        };
        var recorded = new CertificateRecorded(certificate, kept.IssuedAt, Source: new(work.Lab, kept.Standards));
        await work.CarryOutAsync(standard, Certifying.Record(standard.State, recorded, day));

        // Two approvals in the same moment both pass the check for loops. The second renews nothing, and opens a recall.
        if (!failed && await LoopAsync(work.Session, standard.Id, kept, day) is { } loop)
        {
            var reason = Texts.Get("register.circular", string.Join(" ← ", loop)).Chinese;
            await work.CarryOutAsync(
                standard,
                Certifying.Withdraw(standard.State, document.Number, reason, new(work.Now, day))
            );
        }
    }

    /// <summary>Gives a standard the results that its instrument has had so far.</summary>
    public static async Task CatchUpAsync(
        this UnitOfWork work,
        Loaded<StandardState> standard,
        InstrumentState instrument
    )
    {
        var results = instrument
            .Standing.Where(result => !result.Paper)
            .SkipWhile(result => result.Verdict == Verdict.Fail);
        foreach (var result in results)
        {
            await work.TakeAsync(standard, (await work.LoadAsync<KeptRecord>(result.Id)).State!.Kept);
        }
    }

    private static bool HasMakerAndModel(Device device) => device is { Manufacturer: not "", Model: not "" };

    private static async Task<string[]?> LoopAsync(
        IQuerySession session,
        string standardId,
        DocumentKept kept,
        DateOnly day
    )
    {
        var equipment = await LabEquipment.LoadAsync(session, kept.Standards.Select(use => use.StandardId));
        var circularity = new Circularity(equipment, day, standard => standard.Id == standardId);
        return kept
            .Standards.Where(use => !use.IsAuxiliary() && equipment.Standards.ContainsKey(use.StandardId))
            .Select(use => circularity.LoopFrom(equipment.Standards[use.StandardId], use.Certificate))
            .FirstOrDefault(loop => loop is not null);
    }
}
