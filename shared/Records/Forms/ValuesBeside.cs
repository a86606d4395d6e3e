using Calibration.Contracts.Forms;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>Reads a row in which values stand to the right of their labels.</summary>
internal static class ValuesBeside
{
    /// <summary>Each label with the cells up to the next one. Cells before the first label are led by the first of them.</summary>
    /// <param name="row">The row's cells.</param>
    /// <param name="isLabel">Whether a cell is a label, given the label that it directly follows, if it follows one.</param>
    public static List<(SheetLabel Label, List<GridCell> Cells)> Split(
        IEnumerable<SheetLabel> row,
        Func<SheetLabel, SheetLabel?, bool> isLabel
    )
    {
        var runs = new List<(SheetLabel Label, List<GridCell> Cells)>();
        foreach (var found in row)
        {
            var before = runs is [.., (var label, [])] ? label : null;
            var isAnswer = before is not null && Synonyms.Match("words.no", found.Cell.Text);
            if (runs.Count == 0 || !isAnswer && isLabel(found, before))
            {
                runs.Add((found, []));
            }
            else
            {
                runs[^1].Cells.Add(found.Cell);
            }
        }

        return runs;
    }

    /// <summary>Gives a label's box its cells: one, or several for a list or a range. Gives back those that are left over.</summary>
    public static IEnumerable<GridCell> Add(SheetBlock block, SheetLabel label, List<GridCell> beside)
    {
        var (values, box) = (block.Rows[0], label.Box!);
        var cells = beside.FindAll(cell => !Scalars.IsBlank(cell));
        if (cells.Count == 0)
        {
            values.Add(new(label, new(label.Cell.Row, label.Cell.Column + label.Cell.Span, "")));
            return [];
        }

        if (box.Field.IsRepeated)
        {
            var earlier = values.Where(value => value.Box == box).Select(value => value.Label.Number);
            var first = Math.Max(label.Number, earlier.DefaultIfEmpty().Max() + 1);
            values.AddRange(cells.Select((cell, index) => new SheetValue(label with { Number = first + index }, cell)));
            return [];
        }

        if (WholeBoxes.IsRange(box) && Ranges.Read(cells[0], default, "").Error is not null)
        {
            values.AddRange(RangeParts(block.Section, label, cells));
            return cells.Skip(3);
        }

        // A unit may have a cell of its own.
        var unit = cells.Count > 1 && FieldValues.IsNumber(box.Field) ? CellUnits.InBrackets(cells[1].Text) : null;
        values.Add(new(label with { Unit = unit ?? label.Unit }, cells[0]));
        return cells.Skip(unit is null ? 1 : 2);
    }

    /// <summary>A range is its lower end, upper end and unit in a cell each, or one text.</summary>
    private static IEnumerable<SheetValue> RangeParts(FormSection section, SheetLabel label, List<GridCell> cells)
    {
        var parts = section.Boxes.Where(box => box.Path.Parent.Equals(label.Box!.Path)).ToList();
        var endsInUnit = Ranges.ReadUnit(cells[^1]).Value is not null;
        return (cells.Count, endsInUnit) switch
        {
            (1, true) => [new(label with { Box = parts[^1] }, cells[0])],
            (1, false) => [new(label, cells[0])],
            (2, true) => [new(label with { Unit = cells[1].Text }, cells[0])],
            _ => parts.Zip(cells, (part, cell) => new SheetValue(label with { Box = part }, cell)),
        };
    }
}
