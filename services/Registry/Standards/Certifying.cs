using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Calibration.Registry.Recalls;
using Cause = Calibration.Contracts.V1.Suspension.Types.Cause;

namespace Calibration.Registry.Standards;

/// <summary>What certificates, notices and doubts do to a standard. Callers hold the standards' lock.</summary>
internal static class Certifying
{
    /// <summary>Why an outside certificate may not take the place of the one with its number; null if it may.</summary>
    public static Refusal? Objection(StandardState? standard, string number, string field) =>
        standard?.Certificate(number) switch
        {
            { Source: not null } => Refuse.Precondition(field, "certificate_issued_here", number),
            { Certificate.Withdrawn: true } => Refuse.Precondition(field, "certificate_withdrawn", number),
            _ => null,
        };

    public static async Task RecordOutsideAsync(
        this UnitOfWork work,
        Loaded<StandardState> standard,
        StandardCertificate certificate,
        string reason,
        DateOnly today
    )
    {
        var old = standard.State!.Certificate(certificate.Number);
        if (!certificate.Says(old?.Certificate))
        {
            await work.RecordAsync(standard, new(certificate, old?.Time ?? work.Now, reason), today);
        }
    }

    /// <summary>Records a certificate. A notice of failure puts in doubt all work since the standard was last known to be good.</summary>
    public static async Task RecordAsync(
        this UnitOfWork work,
        Loaded<StandardState> standard,
        CertificateRecorded recorded,
        DateOnly today
    )
    {
        standard.Append(recorded);
        if (recorded.Certificate is { Failed: true, Withdrawn: false } notice)
        {
            var day = notice.Date.Day() ?? today;
            var suspension = new Suspension
            {
                Cause = Cause.VerificationFailed,
                Certificate = notice.Number,
                Date = day.Iso(),
                DoubtfulSince = standard.State!.LastGoodDay(day.AddDays(-1)).Iso(),
            };
            await work.DoubtAsync(standard, suspension, notice.Values, recorded.Time);
        }
    }

    public static async Task WithdrawAsync(
        this UnitOfWork work,
        Loaded<StandardState> standard,
        string number,
        string reason,
        DateOnly today
    )
    {
        if (standard.State!.Certificate(number)?.Certificate is not { Withdrawn: false } certificate)
        {
            return;
        }

        standard.Append(new CertificateWithdrawn(number, reason));
        if (!certificate.Failed)
        {
            await work.DoubtAsync(
                standard,
                new()
                {
                    Cause = Cause.CertificateWithdrawn,
                    Reason = reason,
                    Certificate = number,
                    Date = today.Iso(),
                    DoubtfulSince = certificate.Date,
                },
                null,
                work.Now
            );
        }
    }

    /// <summary>Opens a recall. A failure of a standard that is already suspended joins that suspension's recall, with its new values.</summary>
    public static Task DoubtAsync(
        this UnitOfWork work,
        Loaded<StandardState> standard,
        Suspension suspension,
        StandardValues? newValues,
        DateTimeOffset time
    )
    {
        var doubt = new StandardDoubted(suspension, time);
        var lasts =
            suspension.Cause != Cause.CertificateWithdrawn && standard.State!.AsItStands(doubt).EndedOn.Length == 0;
        var recallId = (lasts ? standard.State!.OpenSuspension()?.RecallId : null) ?? UnitOfWork.NewId("rcl");
        standard.Append(doubt with { Suspension = new(suspension) { RecallId = recallId } });
        return work.RecallAsync(recallId, standard.State!, newValues);
    }
}
