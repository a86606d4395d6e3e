using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Cause = Calibration.Contracts.V1.Suspension.Types.Cause;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.Standards;

/// <summary>
/// What a standard's history says of a given day. It is derived, so the order in which documents arrived makes no
/// difference.
/// </summary>
internal static class StandardDays
{
    /// <summary>
    /// The latest certificate from on or before the day, even an expired one. Where that is not valid, one that was entered without
    /// its date stands in: the first to expire of those that still hold. A record may also name such a one.
    /// </summary>
    public static StandardCertificate? InForce(this StandardState standard, DateOnly day, string named = "")
    {
        var undated = standard
            .Standing()
            .Select(entry => entry.Certificate)
            .Where(certificate => certificate.Date.Length == 0)
            .Reverse()
            .ToList();
        var dated = standard
            .Standing()
            .Where(entry => entry.Certificate.Date.Day() <= day)
            .OrderBy(entry => entry.Certificate.Date.Day())
            .ThenBy(entry => entry.Time)
            .LastOrDefault()
            ?.Certificate;

        // A weight set has only the masses of the certificate that was entered last.
        var standIns = standard.IsWeightSet ? undated.Take(1) : undated;
        return undated.Find(certificate => named.Length > 0 && certificate.Number == named)
            ?? (dated is not null && LastDay(dated) >= day ? dated : null)
            ?? standIns.Where(certificate => LastDay(certificate) >= day).MinBy(LastDay)
            ?? standIns.Append(dated).OfType<StandardCertificate>().MaxBy(LastDay);
    }

    /// <summary>The nameplate with what a certificate says.</summary>
    public static Device Under(this StandardState standard, StandardCertificate? certificate)
    {
        certificate ??= new();
        var device = new Device(standard.Details.Device)
        {
            Certificate = certificate.Number,
            ValidUntil = certificate.ValidUntil,
            CertifiedBy = certificate.Issuer,
            TracedTo = certificate.Chain.LastOrDefault()?.Device.Name ?? "",
            CertifiedPoints = { certificate.Values?.Clone().CertifiedPoints ?? [] },
        };
        device.MergeFrom(new Device { Piston = certificate.Values?.Piston });
        device.Mpe = certificate.Values?.Mpe?.Clone() ?? device.Mpe;
        return device;
    }

    public static IEnumerable<Suspension> Suspensions(this StandardState standard) =>
        standard.Doubts.Select(standard.AsItStands);

    /// <summary>
    /// A suspension ends with a later certificate, for as long as that stands, and is unfounded once its notice is
    /// withdrawn.
    /// </summary>
    public static Suspension AsItStands(this StandardState standard, StandardDoubted doubt)
    {
        var suspension = doubt.Suspension;
        if (suspension.Cause == Cause.CertificateWithdrawn)
        {
            return suspension;
        }

        var later = standard
            .Standing()
            .Where(entry =>
                entry.Time > doubt.Time
                    ? entry.Certificate.Date.Day() >= suspension.Date.Day()
                    : suspension.Cause != Cause.Suspended && entry.Certificate.Date.Day() > suspension.Date.Day()
            );
        return new(suspension)
        {
            EndedOn = later.Select(entry => entry.Certificate.Date.Day()).Append(suspension.EndedOn.Day()).Min().Iso(),
            Unfounded =
                suspension.Unfounded
                || (
                    suspension.Cause == Cause.VerificationFailed
                    && standard.Certificate(suspension.Certificate)?.Certificate
                        is not { Failed: true, Withdrawn: false }
                ),
        };
    }

    /// <summary>Whether it still keeps its standard from all work.</summary>
    public static bool Lasts(this Suspension suspension) =>
        suspension is { Cause: not Cause.CertificateWithdrawn, EndedOn: "", Unfounded: false };

    public static Suspension? OpenSuspension(this StandardState standard) =>
        standard.Suspensions().FirstOrDefault(Lasts);

    /// <summary>The doubts that fall on a day's work under a certificate.</summary>
    public static IEnumerable<Suspension> DoubtsOn(this StandardState standard, DateOnly day, string certificate) =>
        standard
            .Suspensions()
            .Where(suspension =>
                suspension.Cause == Cause.CertificateWithdrawn
                    ? suspension.Certificate == certificate
                    : !suspension.Unfounded
                        && !(day < suspension.DoubtfulSince.Day())
                        && !(day >= suspension.EndedOn.Day())
            );

    /// <summary>The last day, up to a given one, on which it was certified or passed a check.</summary>
    public static DateOnly? LastGoodDay(this StandardState standard, DateOnly upTo) =>
        standard
            .Standing()
            .Select(entry => entry.Certificate.Date)
            .Concat(standard.Checks.Where(check => check.Passed).Select(check => check.Date))
            .Select(date => date.Day())
            .Where(day => day <= upTo)
            .Max();

    public static bool IsAtHand(this StandardState standard, string lab, DateOnly day) =>
        lab == standard.LabId
        || standard.Loans.Any(loan => loan.LabId == lab && loan.From.Day() <= day && !(loan.Until.Day() < day));

    /// <summary>The standard as a lab sees it on a day; with no day, under its latest certificate.</summary>
    public static Standard ToMessage(this StandardState standard, string lab, DateOnly? day)
    {
        var certificate = standard.InForce(day ?? DateOnly.MaxValue);
        var expired = certificate is null ? !standard.Details.Device.Primary : LastDay(certificate) < day;
        return new()
        {
            Id = standard.Id,
            Version = standard.Revision,
            LabId = standard.LabId,
            Details = standard.Details,
            Status = standard.Status switch
            {
                not Status.Retired when standard.OpenSuspension() is not null => Status.Suspended,
                Status.InService when expired => Status.Expired,
                _ => standard.Status,
            },
            Current = standard.Under(certificate),
            Certificates = { standard.Certificates.Select(entry => entry.Certificate) },
            Checks = { standard.Checks },
            NextCheck = standard.Details.HasCheckIntervalMonths
                ? (standard.LastGoodDay(DateOnly.MaxValue)?.AddMonths(standard.Details.CheckIntervalMonths)).Iso()
                : "",
            Suspensions = { standard.Suspensions() },
            Loans = { standard.Loans.Where(loan => lab == standard.LabId || lab == loan.LabId) },
        };
    }

    /// <summary>Its certificates, without notices and withdrawn ones.</summary>
    public static IEnumerable<CertificateRecorded> Standing(this StandardState standard) =>
        standard.Certificates.Where(entry => entry.Certificate is { Failed: false, Withdrawn: false });

    private static DateOnly LastDay(StandardCertificate certificate) =>
        certificate.ValidUntil.Day() ?? DateOnly.MaxValue;
}
