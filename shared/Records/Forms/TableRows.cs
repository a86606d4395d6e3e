using System.Globalization;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Records.Values;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>Turns the rows of a table into the elements of its list.</summary>
internal static class TableRows
{
    /// <summary>The readings in the order of the work, without those that were planned and left blank.</summary>
    public static IEnumerable<List<SheetValue>> Elements(FormTable table, List<List<SheetValue>> rows)
    {
        CarryDown(rows);
        var elements = table.Series is { } series ? InOrderOfWork(table, series, rows) : rows;
        return elements.Where(row =>
            row.Exists(value => !table.IsPlanned(value.Box) && !value.Cell.Repeated && !Scalars.IsBlank(value.Cell))
        );
    }

    // A cycle or a stroke that is merged down its rows is in the first of them alone once it is saved as CSV.
    private static void CarryDown(List<List<SheetValue>> rows)
    {
        foreach (var (above, row) in rows.Zip(rows.Skip(1)))
        {
            foreach (var (index, value) in row.Index().ToList())
            {
                var isCarried = value.Cell.Text.Length == 0 && IsCarried(value.Box.Field);
                if (isCarried && above.Find(it => it.Label == value.Label) is { } source)
                {
                    row[index] = value with { Cell = source.Cell with { Row = value.Cell.Row, Repeated = true } };
                }
            }
        }
    }

    /// <summary>Whether an empty cell of this column takes the value above it.</summary>
    public static bool IsCarried(FieldDescriptor field) => field.IsKey() && (field.Name is "cycle" or "stroke");

    // A cycle goes down the rows on its way up, and back up them on its way down.
    private static IEnumerable<List<SheetValue>> InOrderOfWork(
        FormTable table,
        SeriesFields series,
        List<List<SheetValue>> rows
    )
    {
        var cycles = rows.SelectMany(row => row).Select(value => value.Label.Cycle).OfType<int>().Distinct().Order();
        var byCycle = cycles.DefaultIfEmpty(1).SelectMany(cycle => rows.Select(row => OneCycle(row, cycle)));
        var (falling, current) = (new Stack<List<SheetValue>>(), "");
        var readings = new List<List<SheetValue>>();
        foreach (var row in byCycle.Where(row => row.Count > 0))
        {
            var cycle = Typing.Key(row.Find(value => value.Box.Field == series.Cycle)!.Cell.Text);
            if (cycle != current && cycle.Length > 0)
            {
                readings.AddRange(falling);
                (falling, current) = (new(), cycle);
            }

            var isPaired = row.Exists(value => value.Label.Stroke != default);
            readings.Add(isPaired ? OneStroke(row, Stroke.Up) : row);
            falling.Push(isPaired ? OneStroke(row, Stroke.Down) : []);
        }

        return readings.Concat(falling);

        // A table that says nothing of cycles has one.
        List<SheetValue> OneCycle(List<SheetValue> row, int cycle)
        {
            var own = row.FindAll(value => (value.Label.Cycle ?? cycle) == cycle);
            return own.Count == 0 || own.Exists(value => value.Box.Field == series.Cycle)
                ? own
                : [.. own, Implied(own[0], series.Cycle, cycle.ToString(CultureInfo.InvariantCulture))];
        }

        List<SheetValue> OneStroke(List<SheetValue> row, Stroke stroke) =>
            row.Find(value => value.Label.Stroke == stroke) is { } first
                ?
                [
                    .. row.Where(value => value.Label.Stroke == default || value.Label.Stroke == stroke),
                    Implied(first, series.Stroke, $"{stroke}"),
                ]
                : [];

        SheetValue Implied(SheetValue by, FieldDescriptor field, string text) =>
            new(
                new(by.Label.Cell, true, table.Boxes.First(box => box.Field == field)),
                new(by.Cell.Row, by.Cell.Column, text)
            );
    }
}
