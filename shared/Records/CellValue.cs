using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;

namespace Calibration.Records;

/// <summary>What one cell says. A blank cell has neither a value nor an error.</summary>
/// <param name="Value">The value, in the field's own type and unit.</param>
/// <param name="Error">Why the cell was refused.</param>
public readonly record struct CellValue(object? Value, Text? Error)
{
    internal static CellValue Refused(string key, GridCell cell, params object?[] more) =>
        new(null, Faults.Texts.Get(key, [Faults.Quote(cell.Text), .. more]));
}
