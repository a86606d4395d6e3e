using Calibration.Cli.Evaluating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Work;

/// <summary>Verifications and documents, in words.</summary>
internal static class VerificationReport
{
    public static void Describe(Verification verification, Evaluation? result, Report report)
    {
        if (result is not null)
        {
            new EvaluationReport(verification.Record, result, report).Describe();
            report.Line();
        }

        report.Line(
            report[
                "work.verification",
                verification.Id,
                verification.Version,
                report[$"work.state.{verification.State}"]
            ]
                + " "
                + verification.DocumentNumber
        );
        if (verification.Reason.Length > 0)
        {
            report.Line(report["work.reason", verification.Reason]);
        }
    }

    public static void Describe(Document document, Report report)
    {
        var (kind, status) = (report[$"work.kind.{document.Kind}"], report[$"work.status.{document.Status}"]);
        var verdict = report[Glossary.Verdict(document.Verdict)];
        report.Line($"{kind} {document.Number}: {status} {document.ReplacedBy}".TrimEnd());
        report.Line($"{document.InstrumentName} {document.Serial}  {document.Procedure}  {document.Date}  {verdict}");
        if (document.ValidUntil.Length > 0 && document.WithdrawalTime is null)
        {
            report.Line(report["evaluate.valid_until", document.ValidUntil]);
        }

        if (document.WithdrawalReason.Length > 0)
        {
            report.Line(report["work.reason", document.WithdrawalReason]);
        }
    }
}
