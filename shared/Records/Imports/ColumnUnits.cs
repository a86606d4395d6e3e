using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>Lets each column settle what its cells leave open: the decimal mark, the order of day and month, and the unit of an interval.</summary>
internal static partial class ColumnUnits
{
    public static void Settle(FoundTable table, DateOnly today)
    {
        table.Marks = DecimalMarks.Of(
            table.Columns.Where(column => ImportMeanings.IsNumber(column.Meaning)).SelectMany(column => column.Values)
        );
        foreach (
            var column in table.Columns.Where(column =>
                column.Unit.Length == 0 && ImportMeanings.TakesUnit(column.Meaning)
            )
        )
        {
            column.Unit = column.Heading.Unit;
        }

        // A caption among the entries may change the unit. Those after the last entry are the next table's.
        var entries = table.Rows[..(table.Rows.FindLastIndex(row => row.Cells.Length > 1) + 1)];
        if (table[Meaning.Range] is { Unit: "" } bare && InTitles(entries) is null)
        {
            bare.Unit = InTitles(table.Titles) ?? "";
        }

        var dates = table.Columns.FindAll(column => column.Meaning is Meaning.Date or Meaning.ValidUntil);
        var shared = LooseDates.PossibleOrders(dates.SelectMany(column => column.Values), today);
        foreach (var column in dates.Where(column => !LooseDates.Orders.Contains(column.Unit)))
        {
            SettleOrder(column, shared, today);
        }

        if (table[Meaning.Interval] is { } interval && table[Meaning.IntervalUnit] is null)
        {
            interval.Unit = LooseIntervals.UnitOf(interval.Unit) ?? SettleInterval(interval, table, today);
        }

        if (
            (table[Meaning.Range] ?? table[Meaning.Upper]) is { Unit: "" } range
            && table[Meaning.Unit] is null
            && range.Mostly(cell =>
                LooseRanges.Read(cell, default, "", true).Error is not null
                && LooseRanges.Read(cell, default, "Pa", true).Error is null
            )
        )
        {
            range.Doubt = Faults.Texts.Get("import.unitOpen");
        }
    }

    /// <summary>The unit of pressure that the last of some titles gives, as 单位：MPa does; null if none gives one.</summary>
    public static string? InTitles(List<GridRow> rows) =>
        rows.Where(row => row.Cells.Length <= 4)
            .SelectMany(row => row.Cells)
            .Select(cell => StatedUnit().Match(cell.Text).Groups[1].Value)
            .LastOrDefault(unit => unit.Length > 0 && CellUnits.Find(unit) is { Quantity: CellUnits.Pressure });

    // A column that leaves its own order open follows the table's other dates.
    private static void SettleOrder(FoundColumn column, List<string> shared, DateOnly today)
    {
        var own = LooseDates.PossibleOrders(column.Values, today);
        var hasChoice = own.Count != LooseDates.Orders.Count || column.Values.Exists(cell => IsOpen(cell, today));
        column.Unit = (own, shared) switch
        {
            ([var order], _) => order,
            (_, [var order]) when hasChoice => order,
            _ => "",
        };
        if (column.Unit.Length == 0 && hasChoice && column.Values.Exists(cell => IsOpen(cell, today)))
        {
            column.Doubt = Faults.Texts.Get("import.orderOpen");
        }
    }

    private static bool IsOpen(GridCell cell, DateOnly today) =>
        LooseDates.Read(cell, "", today).Error is not null
        && LooseDates.Orders.Any(order => LooseDates.Read(cell, order, today).Error is null);

    private static string SettleInterval(FoundColumn column, FoundTable table, DateOnly today)
    {
        var counts = new List<(double Count, int? Days)>();
        foreach (var row in table.Rows)
        {
            if (
                double.TryParse(
                    row[column.Number].Text,
                    NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out var count
                )
                && count > 0
            )
            {
                counts.Add((count, DayOf(row, Meaning.ValidUntil) - DayOf(row, Meaning.Date)));
            }
        }

        var unit = counts.Count == 0 ? "" : LooseIntervals.Settle(counts);
        if (counts.Count > 0 && unit != "month")
        {
            column.Doubt =
                unit.Length == 0
                    ? Faults.Texts.Get("import.unitOpen")
                    : Faults.Texts.Get("import.unitAssumed", Synonyms.First("period." + unit));
        }

        return unit;

        int? DayOf(GridRow row, Meaning meaning) =>
            table[meaning] is { } dates
                ? (LooseDates.Read(row[dates.Number], dates.Unit, today).Value as DateOnly?)?.DayNumber
                : null;
    }

    [GeneratedRegex(@"(?:单位|units?) ?[:：] ?([^\s)）]{1,10})", RegexOptions.IgnoreCase)]
    private static partial Regex StatedUnit();
}
