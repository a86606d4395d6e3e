using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Evaluating;

// How a procedure's results are named, printed and plotted, wherever they are shown.
public abstract partial class ProcedureInfo
{
    /// <summary>Every named value, with its unit and its rule for printing. The record may be unfinished, and the evaluation empty.</summary>
    internal abstract ResultSet Results(Record record, Evaluation evaluation);

    /// <summary>The plots of what is known so far, the chief one first.</summary>
    internal abstract IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation);

    /// <summary>The name of an item, such as <c>fall_rate</c>.</summary>
    internal abstract Text ItemName(string id);

    /// <summary>The name of an input of an uncertainty budget.</summary>
    internal abstract Text InputName(string id);
}
