using Calibration.Contracts.V1;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>Turns the rows of a table into the elements of its list.</summary>
internal static class TableRows
{
    /// <summary>The readings in the order of the work, without those that were planned and left blank.</summary>
    public static List<List<Entry>> Readings(Block block)
    {
        var (readings, falling, cycle) = (new List<List<Entry>>(), new Stack<List<Entry>>(), "");
        foreach (var row in block.Rows)
        {
            // A cycle goes down the rows on its way up, and back up them on its way down.
            if (
                row.Find(entry => entry.Slot.Field.JsonName == "cycle")?.Cell.Text is [_, ..] text
                && Typing.Key(text) != cycle
            )
            {
                readings.AddRange(falling);
                (falling, cycle) = (new(), Typing.Key(text));
            }

            var paired = row.Exists(entry => entry.Slot.Stroke != Stroke.Unspecified);
            readings.Add(paired ? OneStroke(row, Stroke.Up, block.Section) : row);
            falling.Push(paired ? OneStroke(row, Stroke.Down, block.Section) : []);
        }

        return
        [
            .. readings
                .Concat(falling)
                .Where(row =>
                    row.Exists(entry => !entry.Slot.IsPlanned && !entry.Cell.Repeated && !Scalars.IsBlank(entry.Cell))
                ),
        ];
    }

    private static List<Entry> OneStroke(List<Entry> row, Stroke stroke, Section section) =>
        row.Find(entry => entry.Slot.Stroke == stroke) is { } first
            ?
            [
                .. row.Where(entry => entry.Slot.Stroke is Stroke.Unspecified || entry.Slot.Stroke == stroke),
                new(
                    first.Label with
                    {
                        Unit = "",
                    },
                    section.StrokeSlot,
                    new(first.Cell.Row, first.Cell.Column, $"{stroke}")
                ),
            ]
            : [];
}
