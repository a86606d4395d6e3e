using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Records.Grids;

namespace Calibration.Records.Values;

/// <summary>Reads a civil date. A time of day after it is left out.</summary>
internal static partial class Dates
{
    private static readonly string[] MonthNames = ["d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy"];

    /// <summary>The day of a spreadsheet's serial number, which is right from March 1900.</summary>
    public static DateOnly OfSerial(double serial) => new DateOnly(1899, 12, 30).AddDays((int)serial);

    public static CellValue Read(GridCell cell)
    {
        var text = cell.Text.Length > Typing.Longest ? "" : TimeOfDay().Replace(Typing.Fold(cell.Text), "");
        if (YearFirst().Match(text) is { Success: true } date)
        {
            return Day(cell, Number(date, "year"), Number(date, "month"), Number(date, "day"));
        }

        if (YearLast().Match(text) is { Success: true } either)
        {
            var (first, second) = (Number(either, "first"), Number(either, "second"));
            return first != second && Math.Max(first, second) <= 12
                ? CellValue.Refused("cell.dayOrMonth", cell)
                : Day(cell, Number(either, "year"), Math.Min(first, second), Math.Max(first, second));
        }

        // 1954 to 2119: a year alone, or a count of months, is no serial. A typed 2026.3 is none either.
        if (
            double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var serial)
            && serial is >= 20_000 and <= 80_000
        )
        {
            return new(OfSerial(serial), null);
        }

        var words = string.Join(' ', text.Split([' ', '-', ',', '.'], StringSplitOptions.RemoveEmptyEntries));
        return DateOnly.TryParseExact(
            words,
            MonthNames,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var named
        )
            ? Day(cell, named.Year, named.Month, named.Day)
            : CellValue.Refused("cell.date", cell);
    }

    private static CellValue Day(GridCell cell, int year, int month, int day) =>
        year >= 1950 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new(new DateOnly(year, month, day), null)
            : CellValue.Refused("cell.day", cell);

    private static int Number(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex("[ T][0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.][0-9]+)?)?$")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(
        "^(?<year>[0-9]{4})( ?[-/.年] ?(?<month>[0-9]{1,2}) ?[-/.月] ?(?<day>[0-9]{1,2}) ?[日号]?|(?<month>[0-9]{2})(?<day>[0-9]{2}))$"
    )]
    private static partial Regex YearFirst();

    [GeneratedRegex("^(?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.](?<year>[0-9]{4})$")]
    private static partial Regex YearLast();
}
