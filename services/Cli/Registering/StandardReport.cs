using Calibration.Cli.Reports;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Registering;

/// <summary>A standard, as its commands print it.</summary>
internal static class StandardReport
{
    public static Answer Of(Standard standard) => new(standard, report => Describe(standard, report));

    /// <summary>Its line in a list.</summary>
    public static string[] Cells(Report report, Standard standard) =>
        [
            standard.Current.Serial,
            standard.Current.Name,
            Shown.Range(standard.Current),
            Shown.Class(standard.Current),
            report.Word(standard.Status),
            standard.Current.Certificate,
            standard.Current.ValidUntil,
            standard.NextCheck,
            report.If(standard.Details.Auxiliary, "standard.auxiliary"),
        ];

    public static Report Points(this Report report, IReadOnlyCollection<CertifiedPoint> points) =>
        report.Section("standard.points", points, point =>
            [
                Shown.Number(point.Indication),
                Shown.Number(point.Correction),
                Shown.Number(point.ExpandedUncertainty),
                Shown.Number(point.CoverageFactor),
            ]
        );

    private static void Describe(Standard standard, Report report)
    {
        var (device, details) = (standard.Current, standard.Details);
        report
            .Line(Shown.Nameplate(device))
            .Facts(
                "standard.facts",
                Shown.Joined(", ", Shown.Class(device), report.If(device.Primary, "trace.primary")),
                Shown.Joined(", ", report.Word(standard.Status), report.If(details.Auxiliary, "standard.auxiliary")),
                Shown.Values(device.Piston, device.Mpe),
                device.ValidUntil,
                device.TracedTo,
                standard.NextCheck,
                details.AssetNumber,
                details.Location,
                details.Remarks,
                standard.Id
            )
            .Points(device.CertifiedPoints)
            .Section("standard.certificates", standard.Certificates, certificate => Cells(report, certificate))
            .Section("standard.checks", standard.Checks, check => Cells(report, check))
            .Suspensions(standard.Suspensions)
            .Section("standard.loans", standard.Loans, loan => [loan.LabId, loan.From, loan.Until]);
    }

    private static string[] Cells(Report report, StandardCertificate certificate) =>
        [
            certificate.Number,
            certificate.Date,
            certificate.ValidUntil,
            certificate.DocumentId is "" ? certificate.Issuer : report["trace.here"],
            Shown.Values(certificate.Values?.Piston, certificate.Values?.Mpe),
            Shown.Joined(
                ", ",
                certificate.Failed ? report.Word(Verdict.Fail) : "",
                report.If(certificate.Withdrawn, "register.withdrawn")
            ),
        ];

    private static string[] Cells(Report report, IntermediateCheck check) =>
        [
            check.Date,
            $"{Shown.Number(check.Value)} {check.Unit}",
            Shown.Number(check.Reference),
            check.HasLimit ? Shown.Number(check.Limit) : Shown.Number(check.LimitPercent) + " %",
            report.Word(check.Passed ? Verdict.Pass : Verdict.Fail),
            check.Method,
        ];
}
