using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.Defined;

internal sealed partial class DefinedProcedure
{
    internal override RecordForm Form(Record record) => new FormDraft(this, record).Finish();
}
