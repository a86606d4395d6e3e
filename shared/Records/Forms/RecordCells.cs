using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>Reads what a person types for a box of a form that stands for several fields.</summary>
public static class RecordCells
{
    /// <summary>Reads a maximum permissible error such as <c>±0.02%FS</c> as a <see cref="Contracts.V1.Mpe"/>.</summary>
    public static CellValue ParseMpe(string text, string rangeUnit) =>
        Scalars.Read(GridCell.Typed(1, 1, text), cell => PermissibleErrors.Read(cell, default, rangeUnit));
}
