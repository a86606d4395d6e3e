using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;

namespace Calibration.Records.Values;

/// <summary>Reads a maximum permissible error from one cell: ±0.02%FS, ±(0.01%读数+0.005%量程), ±0.5kPa.</summary>
internal static partial class PermissibleErrors
{
    public static CellValue Read(GridCell cell, DecimalMarks marks, string rangeUnit)
    {
        var mpe = new Mpe();
        var text = cell.Text.Length > Typing.Longest ? "" : Decoration().Replace(Typing.Fold(cell.Text), "");
        foreach (var term in text.Split('+', StringSplitOptions.TrimEntries))
        {
            // A bare percentage may be of the reading or of the span, and is refused.
            var parts = term.Split('%', 2);
            var field = parts switch
            {
                [_] => Mpe.AbsoluteFieldNumber,
                [_, var of] when Synonyms.Match("words.ofReading", of) => Mpe.PercentOfReadingFieldNumber,
                [_, var of] when Synonyms.Match("words.ofSpan", of) => Mpe.PercentOfSpanFieldNumber,
                _ => 0,
            };
            var unit = parts.Length == 1 ? CellUnits.Find(rangeUnit) : CellUnits.One;
            if (
                field == 0
                || unit is null
                || Mpe.Descriptor.Fields[field].Accessor.HasValue(mpe)
                || parts.Length == 1 && Numeral.Of(term) is { Unit: "" }
                || Quantities.Read(cell with { Text = parts[0] }, unit, marks).Value
                    is not (double and >= 0 and var value)
            )
            {
                return CellValue.Refused("cell.mpe", cell);
            }

            Mpe.Descriptor.Fields[field].Accessor.SetValue(mpe, value);
        }

        return new(mpe, null);
    }

    [GeneratedRegex(@"MPE ?:?|[±()]", RegexOptions.IgnoreCase)]
    private static partial Regex Decoration();
}
