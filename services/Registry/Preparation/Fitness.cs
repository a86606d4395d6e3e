using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Grpc.Core;

namespace Calibration.Registry.Preparation;

/// <summary>Whether a lab may use a standard for a day's work.</summary>
internal static class Fitness
{
    /// <summary>What the register has against it; null if nothing. One that is suspended now serves for no work, however early that is dated.</summary>
    public static Refusal? Objection(
        StandardState standard,
        StandardCertificate? certificate,
        string lab,
        DateOnly day,
        string field
    )
    {
        var serial = standard.Details.Device.Serial;
        if (!standard.IsAtHand(lab, day))
        {
            return Refuse.Precondition(field, "standard_not_lent", serial, day);
        }

        if (certificate is { Withdrawn: true })
        {
            return Refuse.Precondition(field, "certificate_withdrawn", certificate.Number);
        }

        if (
            (standard.OpenSuspension() ?? standard.DoubtsOn(day, certificate?.Number ?? "").FirstOrDefault()) is
            { } suspension
        )
        {
            return Refuse.Precondition(field, "standard_suspended", serial, suspension.Date, suspension.RecallId);
        }

        return certificate is null && !standard.Details.Device.Primary
                ? Refuse.Precondition(field, "standard_uncertified", serial, day)
            : certificate?.ValidUntil.Day() < day
                ? Refuse.Precondition(field, "standard_expired", serial, certificate!.ValidUntil, day)
            : null;
    }

    /// <summary>Refuses what the procedure has against a record's standard and meter.</summary>
    public static void RequireFit(Record record)
    {
        if (Procedures.Of(record).StandardFindings(record) is [_, ..] findings)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                "STANDARD_UNFIT",
                [
                    .. findings.Select(finding => new FieldError(
                        "standard",
                        new($"{finding.Message} ({finding.Clause})", $"{finding.MessageZh}（{finding.Clause}）")
                    )),
                ]
            );
        }
    }
}
