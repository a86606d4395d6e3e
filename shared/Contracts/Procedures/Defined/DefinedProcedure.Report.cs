using Calibration.Contracts.Reporting;

namespace Calibration.Contracts.Procedures.Defined;

internal sealed partial class DefinedProcedure
{
    internal override ProcedureReport Report(ReportContext report) =>
        new()
        {
            Basis = new($"{Id} {Name.English}", $"{Id} {Name.Chinese}"),
            InstrumentFacts = [],
            ConditionFacts = [],
            Measures = [],
            Sections = [],
            Workings = [],
        };
}
