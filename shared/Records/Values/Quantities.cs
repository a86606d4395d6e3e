using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Records.Grids;

namespace Calibration.Records.Values;

/// <summary>Reads a number, with any unit typed after it, into the unit that is wanted.</summary>
internal static partial class Quantities
{
    /// <summary>Reads a cell. A bare number is in the unit of its heading, if that has one. A null unit is one that is not known yet.</summary>
    public static CellValue Read(GridCell cell, CellUnit? wanted, DecimalMarks marks, CellUnit? heading = null)
    {
        if (cell.Kind == CellKind.Date || cell.Text.Length > Typing.Longest)
        {
            return CellValue.Refused(cell.Kind == CellKind.Date ? "cell.dateForNumber" : "cell.number", cell);
        }

        var text = Typing.Fold(cell.Text);
        if (wanted?.Quantity is "time" or "angle" && Sexagesimal(text, wanted) is { } sum)
        {
            return new(ToDouble(sum / wanted.Factor), null);
        }

        if (wanted?.Quantity == "time" && text.Contains(':', StringComparison.Ordinal))
        {
            return CellValue.Refused("cell.clock", cell);
        }

        if (Numeral.Of(text) is not { } numeral)
        {
            return CellValue.Refused("cell.number", cell);
        }

        if ((cell.IsTyped ? marks.Settle(numeral) : numeral.Mark) is not { } mark)
        {
            return CellValue.Refused(
                "cell.mark",
                cell,
                numeral.Digits.Replace(',', '.').TrimEnd('0').TrimEnd('.'),
                string.Concat(numeral.Digits.Where(char.IsAsciiDigit))
            );
        }

        // Times are taken in threes and have three digits, so 372 381 is two of them and not four days.
        var grouped = !numeral.Digits.Split(mark == ' ' ? '.' : mark)[0].All(char.IsAsciiDigit);
        return numeral.Plain(mark) is not { } plain || grouped && wanted?.Quantity == "time"
            ? CellValue.Refused("cell.digits", cell)
            : Convert(cell, plain, numeral.Unit, wanted, heading);
    }

    private static CellValue Convert(GridCell cell, string plain, string typedUnit, CellUnit? wanted, CellUnit? heading)
    {
        var unit = typedUnit.Length == 0 ? heading ?? wanted : CellUnits.Find(typedUnit, wanted?.Quantity);
        if (typedUnit.Length > 0 && unit is null)
        {
            return CellValue.Refused("cell.number", cell);
        }

        if (unit is not null && CellUnits.MayBeMilli(typedUnit, unit))
        {
            return CellValue.Refused("cell.milli", cell, unit.Symbol);
        }

        if (unit is not null && wanted is null)
        {
            return CellValue.Refused("cell.unitUnknown", cell);
        }

        if (unit?.Quantity != wanted?.Quantity)
        {
            return CellValue.Refused(wanted == CellUnits.One ? "cell.unitNone" : "cell.unit", cell, wanted?.Symbol);
        }

        var number = double.Parse(plain, CultureInfo.InvariantCulture);
        var zero = !plain.AsSpan(0, plain.IndexOf('e', StringComparison.Ordinal)).ContainsAnyInRange('1', '9');
        if (zero || unit?.Factor == wanted?.Factor)
        {
            return zero || number != 0 && double.IsFinite(number)
                ? new(number, null)
                : CellValue.Refused("cell.magnitude", cell);
        }

        // In decimal, so that 1100 kPa is 1.1 MPa to the last bit.
        return Math.Abs(number) is > 1e-15 and < 1e15
            ? new(
                ToDouble(
                    decimal.Parse(plain, NumberStyles.Float, CultureInfo.InvariantCulture)
                        * unit!.Factor
                        / wanted!.Factor
                ),
                null
            )
            : CellValue.Refused("cell.magnitude", cell);
    }

    /// <summary>3min30s, 0:03:30 or 39°54′, in seconds.</summary>
    private static decimal? Sexagesimal(string text, CellUnit wanted)
    {
        if (wanted.Quantity == "time" && Clock().Match(text) is { Success: true } clock)
        {
            return 3600 * Part(clock.Groups[1]) + 60 * Part(clock.Groups[2]) + Part(clock.Groups[3]);
        }

        var match = Parts().Match(text);
        var sign = text.StartsWith('-') ? -1 : 1;
        var (sum, last) = (0m, decimal.MaxValue);
        foreach (var (number, symbol) in match.Groups["number"].Captures.Zip(match.Groups["unit"].Captures))
        {
            if (
                CellUnits.Find(symbol.Value, wanted.Quantity) is not { } unit
                || unit.Quantity != wanted.Quantity
                || Part(number) * unit.Factor >= last
                || unit.Factor >= last
            )
            {
                return null;
            }

            (sum, last) = (sum + Part(number) * unit.Factor, unit.Factor);
        }

        return match.Success ? sign * sum : null;

        static decimal Part(Capture digits) =>
            decimal.Parse(digits.Value.Replace(',', '.'), CultureInfo.InvariantCulture);
    }

    private static double ToDouble(decimal number) =>
        double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    [GeneratedRegex("^([0-9]{1,3}):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]{1,3})?)$")]
    private static partial Regex Clock();

    [GeneratedRegex("^-?(?:(?<number>[0-9]{1,4}(?:[.,][0-9]{1,2})?) ?(?<unit>[^0-9 .,]+) ?){2,3}$")]
    private static partial Regex Parts();
}
