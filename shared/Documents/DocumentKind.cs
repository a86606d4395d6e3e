using Calibration.Contracts.V1;

namespace Calibration.Documents;

/// <summary>The document that a record earns.</summary>
public enum DocumentKind
{
    /// <summary>No document: the record is INVALID, or has not been evaluated.</summary>
    None,

    /// <summary>检定证书: a passed first or subsequent verification.</summary>
    Certificate,

    /// <summary>检定结果通知书: a failed verification. A failed in-service check has the same parts, under the title 使用中检查报告.</summary>
    Notice,

    /// <summary>校准证书.</summary>
    CalibrationCertificate,

    /// <summary>使用中检查报告: a passed in-service check, which moves no date.</summary>
    InServiceReport,
}

/// <summary>Chooses the kind of document.</summary>
public static class DocumentKinds
{
    /// <summary>The kind of document for a record with this result.</summary>
    public static DocumentKind For(Record record, Evaluation evaluation) =>
        evaluation.Verdict switch
        {
            Verdict.Pass => record.Kind == Record.Types.Kind.InService
                ? DocumentKind.InServiceReport
                : DocumentKind.Certificate,
            Verdict.Fail => DocumentKind.Notice,
            Verdict.Calibrated => DocumentKind.CalibrationCertificate,
            _ => DocumentKind.None,
        };
}
