using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Calibration.Registry.Recalls;
using Cause = Calibration.Contracts.V1.Suspension.Types.Cause;

namespace Calibration.Registry.Standards;

/// <summary>When a decision is taken: the instant, and the lab's date.</summary>
internal sealed record Moment(DateTimeOffset Now, DateOnly Today);

/// <summary>Among a decision's events, the order to put the standard in doubt and recall its work.</summary>
/// <param name="NewValues">What the standard was found to be; null if that is not known.</param>
internal sealed record RecallOrder(Suspension Suspension, StandardValues? NewValues, DateTimeOffset Time);

/// <summary>What certificates, notices and withdrawals do to a standard, wherever they come from.</summary>
internal static class Certifying
{
    /// <summary>Why an outside certificate may not take the place of the one with its number; null if it may.</summary>
    public static RefusalException? Objection(StandardState? standard, string number, string field) =>
        standard?.Certificate(number) switch
        {
            { Source: not null } => Refuse.Precondition(field, "certificate_issued_here", number),
            { Certificate.Withdrawn: true } => Refuse.Precondition(field, "certificate_withdrawn", number),
            _ => null,
        };

    public static IEnumerable<object> RecordOutside(
        StandardState standard,
        StandardCertificate certificate,
        string reason,
        Moment moment
    )
    {
        var old = standard.Certificate(certificate.Number);
        return certificate.Says(old?.Certificate)
            ? []
            : Record(standard, new(certificate, old?.Time ?? moment.Now, reason), moment.Today);
    }

    /// <summary>A notice of failure puts in doubt all work since the standard was last known to be good.</summary>
    public static IEnumerable<object> Record(StandardState standard, CertificateRecorded recorded, DateOnly today)
    {
        if (recorded.Certificate is not { Failed: true, Withdrawn: false } notice)
        {
            return [recorded];
        }

        var day = notice.Date.Day() ?? today;
        var suspension = new Suspension
        {
            Cause = Cause.VerificationFailed,
            Certificate = notice.Number,
            Date = day.Iso(),
            DoubtfulSince = standard.Changed(recorded)!.LastGoodDay(day.AddDays(-1)).Iso(),
        };
        return [recorded, new RecallOrder(suspension, notice.Values, recorded.Time)];
    }

    /// <summary>The work under a withdrawn certificate is in doubt. A withdrawn notice casts none.</summary>
    public static IEnumerable<object> Withdraw(StandardState standard, string number, string reason, Moment moment)
    {
        if (standard.Certificate(number)?.Certificate is not { Withdrawn: false } certificate)
        {
            return [];
        }

        var withdrawn = new CertificateWithdrawn(number, reason);
        var doubt = new Suspension
        {
            Cause = Cause.CertificateWithdrawn,
            Reason = reason,
            Certificate = number,
            Date = moment.Today.Iso(),
            DoubtfulSince = certificate.Date,
        };
        return certificate.Failed ? [withdrawn] : [withdrawn, new RecallOrder(doubt, null, moment.Now)];
    }

    /// <summary>Appends a decision's events, and opens the recalls that it orders. Callers hold the standards' lock.</summary>
    public static async Task CarryOutAsync(
        this UnitOfWork work,
        Loaded<StandardState> standard,
        IEnumerable<object> decided
    )
    {
        foreach (var step in decided)
        {
            if (step is not RecallOrder order)
            {
                standard.Append(step);
                continue;
            }

            var recallId = RecallToJoin(standard.State!, order) ?? UnitOfWork.NewId("rcl");
            standard.Append(new StandardDoubted(new(order.Suspension) { RecallId = recallId }, order.Time));
            await work.OpenRecallAsync(recallId, standard.State!, order.NewValues);
        }
    }

    // A failure of a standard that is already suspended joins that suspension's recall, with its new values.
    private static string? RecallToJoin(StandardState standard, RecallOrder order) =>
        standard.AsItStands(new(order.Suspension, order.Time)) is { Cause: not Cause.CertificateWithdrawn, EndedOn: "" }
            ? standard.OpenSuspension()?.RecallId
            : null;
}
