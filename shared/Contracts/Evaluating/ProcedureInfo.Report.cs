using Calibration.Contracts.Reporting;

namespace Calibration.Contracts.Evaluating;

// What a procedure's certificate, notice, original record and DCC say.
public abstract partial class ProcedureInfo
{
    /// <summary>The procedure's own part of the documents of a record that earns them.</summary>
    internal abstract ProcedureReport Report(ReportContext report);
}
