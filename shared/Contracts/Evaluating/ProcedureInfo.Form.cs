using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Evaluating;

public abstract partial class ProcedureInfo
{
    /// <summary>The record form. The record, which may hold no more than its procedure, decides how much each part is needed.</summary>
    internal abstract RecordForm Form(Record record);
}
