using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Records.Grids;

namespace Calibration.Records.Values;

/// <summary>Reads a range from one cell: (0.1~6)MPa, 0-1.6MPa, -100kPa～2MPa, ±500 Pa.</summary>
internal static partial class Ranges
{
    public static CellValue Read(GridCell cell, DecimalMarks marks, string headingUnit)
    {
        var text =
            cell.Text.Length > Typing.Longest
                ? ""
                : string.Concat(Typing.Fold(cell.Text).Where(letter => letter is not ('(' or ')' or '[' or ']')))
                    .Trim();
        var match = Ends().Match(text.StartsWith('±') ? $"-{text[1..]}~{text[1..]}" : text);
        string[] ends = [match.Groups["lower"].Value, match.Groups["upper"].Value];
        if (Numeral.Of(ends[0]) is null || Numeral.Of(ends[1]) is not { } upper)
        {
            return CellValue.Refused("cell.range", cell);
        }

        var typed = upper.Unit.Length > 0 ? upper.Unit : headingUnit;
        if (typed.Length == 0)
        {
            return CellValue.Refused("cell.range", cell);
        }

        var symbol = ReadUnit(cell with { Text = typed });
        if (symbol.Value is not string name || CellUnits.Of(name) is not { } unit)
        {
            return symbol.Error is null ? CellValue.Refused("cell.range", cell) : symbol;
        }

        var values = Array.ConvertAll(ends, end => Quantities.Read(cell with { Text = end }, unit, marks));
        return values switch
        {
            [{ Value: double from }, { Value: double to }] when from < to => new(
                new MeasuringRange
                {
                    Lower = from,
                    Upper = to,
                    Unit = name,
                },
                null
            ),
            [{ Error: null }, { Error: null }] => CellValue.Refused("cell.rangeOrder", cell),
            _ => Array.Find(values, value => value.Error is not null),
        };
    }

    /// <summary>The unit of a range, as a record spells it.</summary>
    public static CellValue ReadUnit(GridCell cell) =>
        (cell.Text.Length > Typing.Longest ? null : CellUnits.Find(cell.Text, CellUnits.Pressure)) switch
        {
            { } unit when CellUnits.MayBeMilli(cell.Text, unit) => CellValue.Refused("cell.milli", cell, unit.Symbol),
            ({ Quantity: CellUnits.Pressure } or { Symbol: "mA" or "V" }) and var unit => new(unit.Symbol, null),
            _ when Synonyms.Match("words.digital", cell.Text) => new("digital", null),
            _ => CellValue.Refused("cell.choice", cell, $"{string.Join(", ", PressureUnit.All)}, mA, V, digital"),
        };

    [GeneratedRegex(
        @"^(?<lower>.+?) ?(~|至|到|\bto\b|\.\.\.?|…) ?(?<upper>.+)$|^(?<lower>.+?) ?(?<![eE^])- ?(?<upper>[+0-9].*)$"
    )]
    private static partial Regex Ends();
}
