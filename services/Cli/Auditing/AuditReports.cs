using System.Globalization;
using Calibration.Cli.Reports;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.ServiceDefaults.MerkleLog;
using Calibration.ServiceDefaults.Replaying;

namespace Calibration.Cli.Auditing;

/// <summary>Checks and checkpoints, in words.</summary>
internal static class AuditReports
{
    private const int MostDifferences = 20;

    public static Answer Of(AuditReport audit, bool keyUnchecked = false) =>
        new(
            audit,
            report => Describe(audit, keyUnchecked, report),
            audit is { Intact: true, Recomputes: true } ? 0 : 1
        );

    public static Report Describe(Checkpoints checkpoints, Report report)
    {
        var lineage = checkpoints.Checkpoints_[0].Key.Lineage();
        return Keys(lineage[^1], lineage[0], Logs(checkpoints.Checkpoints_, report));
    }

    private static void Describe(AuditReport audit, bool keyUnchecked, Report report)
    {
        var headline = audit switch
        {
            { Intact: false } => "audit.damaged",
            { Recomputes: false } => "audit.differs",
            { ResultCount: > 0 } => "audit.recomputes",
            _ => "audit.intact",
        };
        report.Line(report[headline]);
        foreach (var finding in audit.Findings)
        {
            string[] place =
            [
                finding.Service,
                finding.StreamId,
                finding.Version > 0 ? report["audit.version", finding.Version] : "",
                finding.File,
            ];
            report
                .Line($"  {finding.Code}  {string.Join(", ", place.Where(part => part.Length > 0))}")
                .Line("    " + report[new Text(finding.Message, finding.MessageZh)]);
        }

        if (audit.FindingCount > audit.Findings.Count)
        {
            report.Line("  " + report["audit.more", audit.FindingCount - audit.Findings.Count]);
        }

        DescribeDifferingDocuments(audit, report);
        if (audit.Checkpoints.Count == 0)
        {
            return;
        }

        report
            .Line()
            .Line(
                report[
                    "audit.counts",
                    audit.StreamId.Length > 0 ? audit.StreamId : audit.LabId,
                    audit.EventCount,
                    audit.ResultCount,
                    audit.FileCount
                ]
            );
        foreach (var result in audit.Results)
        {
            Describe(result, report);
        }

        foreach (var document in audit.Documents)
        {
            report.Line(
                report[
                    "audit.document",
                    document.Number,
                    document.Verifier?.Signer?.Name,
                    document.Checker?.Signer?.Name,
                    document.Approver?.Signer?.Name,
                    document.IssueDate
                ]
            );
            if (document.WithdrawalTime is not null)
            {
                report.Line("  " + report["audit.withdrawn", document.WithdrawalReason]);
            }
        }

        Keys(audit.KeyFingerprint, audit.FirstKeyFingerprint, Logs(audit.Checkpoints, report.Line()));
        if (keyUnchecked)
        {
            report.Line(report["audit.key_unchecked"]);
        }
    }

    private static void DescribeDifferingDocuments(AuditReport audit, Report report)
    {
        if (audit.DifferingDocumentCount > 0)
        {
            report.Line().Line(report["audit.differing_documents", audit.DifferingDocumentCount]);
        }

        foreach (var document in audit.DifferingDocuments)
        {
            var standing = document switch
            {
                { Withdrawn: true } => report["work.status.Withdrawn"],
                { ValidUntil.Length: > 0 } => report["audit.valid_until", document.ValidUntil],
                _ => "",
            };
            string[] facts =
            [
                document.Number,
                document.Date,
                $"{document.InstrumentName} {document.Serial}",
                document.Customer,
                standing,
            ];
            report.Line("  " + string.Join("  ", facts.Where(fact => fact.Length > 0)));
            report.Line("    " + report[new Text(document.Reason, document.ReasonZh)]);
        }
    }

    private static void Describe(ReplayedResult result, Report report)
    {
        if (result.DefinitionSha256.Length > 0)
        {
            report.Line(
                report[
                    "audit.definition",
                    result.Recorded.Procedure,
                    result.DefinitionRevision,
                    result.DefinitionSha256
                ]
            );
        }

        if (result.Superseded)
        {
            report.Line(report["audit.result_superseded", result.Version, result.ReasonText()]);
            return;
        }

        if (result.Differences.Count == 0)
        {
            var key = result.Recorded.IsOfThisVersion() ? "audit.result_same" : "audit.result_holds";
            report.Line(report[key, result.Version, Verdict(result.Recorded), result.Recorded.CalculationVersion]);
            report.Findings("audit.new_warnings", [.. result.NewWarnings()]);
            return;
        }

        var table = new Table("lll")
            .Row(
                "",
                report["audit.recorded", result.Recorded.CalculationVersion],
                report["audit.recomputed", Contracts.Evaluating.Evaluator.CalculationVersion]
            )
            .Row("  " + report["audit.verdict"], report[Verdict(result.Recorded)], report[Verdict(result.Recomputed)]);
        foreach (
            var difference in result.Differences.Where(difference => difference.Path != "verdict").Take(MostDifferences)
        )
        {
            table.Row("  " + difference.Path, Short(difference.Recorded), Short(difference.Recomputed));
        }

        report
            .Line(report["audit.result_differs", result.VerificationId, result.Version, result.Differences.Count])
            .Add(table);

        static string Short(string json) =>
            json.Length switch
            {
                0 => "-",
                > 40 => string.Concat(json.EnumerateRunes().Take(39)) + "…",
                _ => json,
            };
    }

    private static Text Verdict(Evaluation? result) =>
        result is { Verdict: not Contracts.V1.Verdict.Unspecified } && Enum.IsDefined(result.Verdict)
            ? Glossary.Verdict(result.Verdict)
            : new("-", "-");

    private static Report Logs(IEnumerable<Checkpoint> checkpoints, Report report)
    {
        var table = new Table("lrll").Row(
            report["audit.log"],
            report["audit.events"],
            report["audit.signed"],
            report["audit.root"]
        );
        foreach (var checkpoint in checkpoints)
        {
            var name =
                checkpoint.LabId == ServiceDefaults.Store.Journal.Institute
                    ? report["audit.institute", checkpoint.Service]
                    : checkpoint.Service;
            table.Row(name, checkpoint.Size.ToString(CultureInfo.InvariantCulture), checkpoint.Time, checkpoint.Root);
        }

        return report.Add(table);
    }

    private static Report Keys(string fingerprint, string first, Report report)
    {
        report.Line().Line(report["audit.key", fingerprint]);
        return first == fingerprint ? report : report.Line(report["audit.first_key", first]);
    }
}
