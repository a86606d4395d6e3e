using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Imports;

/// <summary>Reads the dates of a ledger, where a whole column can settle what one cell leaves open: 4/7/2026, or 26.3.12.</summary>
internal static partial class LooseDates
{
    // A year of two digits is believed only this near to today. That tells 26.3.12 from the 26th of March 2012.
    private const int YearsAround = 10;

    public static IReadOnlyList<string> Orders { get; } = ["ymd", "dmy", "mdy"];

    /// <summary>The order that a heading such as <c>Due (dd/mm/yyyy)</c> gives; null if it gives none.</summary>
    public static string? OrderIn(string heading)
    {
        var letters = string.Concat(Pattern().Match(heading).Value.ToLowerInvariant().Where(char.IsLetter).Distinct());
        var order = letters.Replace('年', 'y').Replace('月', 'm').Replace('日', 'd');
        return Orders.Contains(order) ? order : null;
    }

    /// <summary>Whether a cell is a date in some order, or a year and a month.</summary>
    public static bool IsDateLike(GridCell cell) =>
        Numeric().IsMatch(Tidy(cell)) || YearAndMonth().IsMatch(Tidy(cell)) || Read(cell, "", default).Error is null;

    public static CellValue Read(GridCell cell, string order, DateOnly today)
    {
        var text = Tidy(cell);
        if (YearAndMonth().IsMatch(text))
        {
            return CellValue.Refused("import.noDay", cell);
        }

        if (!Numeric().IsMatch(text))
        {
            var read = Dates.Read(cell with { Text = ShortYear().Replace(text.Replace('/', '-'), "20$0") });
            return read.Value is DateOnly { Year: < 2200 } ? read : CellValue.Refused("cell.date", cell);
        }

        var readings = Orders
            .Where(other => order.Length == 0 || other == order)
            .Select(other => Day(text, other, today));
        return readings.OfType<DateOnly>().Distinct().ToList() switch
        {
            [var only] => new(only, null),
            [] => CellValue.Refused("cell.date", cell),
            _ => CellValue.Refused("cell.dayOrMonth", cell),
        };
    }

    /// <summary>The orders in which all of some cells are dates. Cells that are dates in none, or name their order, prove nothing.</summary>
    public static List<string> PossibleOrders(IEnumerable<GridCell> cells, DateOnly today)
    {
        List<string> orders = [.. Orders];
        foreach (var text in cells.Select(Tidy).Where(text => Numeric().IsMatch(text)).Distinct())
        {
            var fitting = Orders.Where(order => Day(text, order, today) is not null).ToList();
            orders.RemoveAll(order => fitting.Count > 0 && !fitting.Contains(order));
        }

        return orders;
    }

    /// <summary>The two dates of a cell such as 2026.3.12-2027.3.11; null if it has not two.</summary>
    public static (GridCell From, GridCell To)? Period(GridCell cell) =>
        TwoDates().Match(Tidy(cell)) is { Success: true } period
            ? (cell with { Text = period.Groups["from"].Value }, cell with { Text = period.Groups["to"].Value })
            : null;

    private static string Tidy(GridCell cell) =>
        cell.Text.Length > Typing.Longest ? "" : Trimmings().Replace(Typing.Fold(cell.Text), "").Replace('、', '.');

    private static DateOnly? Day(string text, string order, DateOnly today)
    {
        var parts = Numeric().Match(text).Groups["part"].Captures;
        var (year, month, day) = (Part('y'), Part('m'), Part('d'));
        if (
            year.Length == 2
            && Math.Abs(2000 + int.Parse(year, CultureInfo.InvariantCulture) - today.Year) <= YearsAround
        )
        {
            year = "20" + year;
        }

        return
            DateOnly.TryParseExact($"{year}-{month}-{day}", "yyyy-M-d", out var date) && date.Year is >= 1950 and < 2200
            ? date
            : null;

        string Part(char letter) => parts[order.IndexOf(letter, StringComparison.Ordinal)].Value;
    }

    [GeneratedRegex("^(?<part>[0-9]{1,2})[-/.](?<part>[0-9]{1,2})[-/.](?<part>[0-9]{4}|[0-9]{1,2})$")]
    private static partial Regex Numeric();

    [GeneratedRegex(
        "^((19|20)[0-9]{2}[-/.年]?[01]?[0-9]月?|[01]?[0-9][-/.]20[0-9]{2}|[A-Za-z]{3,9}[- ]([0-9]{2}){1,2})$"
    )]
    private static partial Regex YearAndMonth();

    [GeneratedRegex("^[0-9]{2}(?=年)|^[23][0-9](?=[01][0-9][0-3][0-9]$)|(?<=[0-9][- ]?[A-Za-z]{3,9}[- ])[0-9]{2}$")]
    private static partial Regex ShortYear();

    [GeneratedRegex(
        @"^(有效期)?至|[止前.]$|(?<=[0-9])(st|nd|rd|th)\b|[ T][0-9]{1,2}:[0-9]{2}[0-9:.]*( ?[AP]M|Z)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Trimmings();

    [GeneratedRegex(
        "^(?<from>20[0-9]{2}[-/.年][0-9]{1,2}[-/.月][0-9]{1,2}日?) ?(-+|~|至|到|to) ?(?<to>20[0-9]{2}[-/.年].+)$"
    )]
    private static partial Regex TwoDates();

    [GeneratedRegex("(y+|m+|d+|[年月日])([-/.](y+|m+|d+|[年月日])){2}", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
