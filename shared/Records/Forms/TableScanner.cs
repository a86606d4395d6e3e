using Calibration.Contracts.Forms;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>Reads the rows of one table under its headings, which may take several rows themselves.</summary>
internal sealed class TableScanner(SheetBlock block, SectionLabels labels, ScanLog log, GridRow top)
{
    private Dictionary<int, SheetLabel> headings = top
        .Cells.Where(cell => !cell.Repeated)
        .ToDictionary(cell => cell.Column, labels.Find);
    private bool isSettled;

    private FormTable Table => (FormTable)block.Section;

    /// <summary>Takes the next row: more of the headings, a total, or a reading.</summary>
    public void Take(GridRow row)
    {
        if (!isSettled && FurtherHeadings(row) is { } below)
        {
            Extend(below);
            return;
        }

        Settle();
        var first = row.Cells.First(cell => !cell.Repeated);
        if (first.Kind == CellKind.Text && Synonyms.Match("words.total", first.Text))
        {
            return;
        }

        log.Stray(row.Cells.Where(cell => !headings.ContainsKey(cell.Column)));
        foreach (var (column, label) in headings.Where(heading => !heading.Value.Known))
        {
            if (!Scalars.IsBlank(row[column]))
            {
                log.Unknown(label.Cell, Table, labels);
            }
        }

        var values = headings.Where(it => it.Value.Box is not null).Select(it => new SheetValue(it.Value, row[it.Key]));
        block.Rows.Add([.. values.Where(value => value.Label.Number <= 1 || value.Cell.Text.Length > 0)]);
    }

    /// <summary>The labels of a row that goes on with the headings, as one of units or strokes does; null for any other row.</summary>
    public List<SheetLabel>? FurtherHeadings(GridRow row)
    {
        var own = row.Cells.Where(cell => !cell.Repeated && !Scalars.IsBlank(cell)).ToList();
        var found = own.ConvertAll(cell =>
            CellUnits.InBrackets(cell.Text) is { } unit
                ? new SheetLabel(cell, Known: true) { Unit = unit, IsQualifier = true }
                : labels.Find(cell)
        );
        var hasStrokeColumn = headings.Values.Any(label => label.Box?.Field == Table.Series?.Stroke);
        var goesOn = found.TrueForAll(label => label.Known && (label.Stroke == default || !hasStrokeColumn));
        return !isSettled && goesOn ? found : null;
    }

    private static SheetLabel Join(SheetLabel upper, SheetLabel lower)
    {
        var named = lower.IsQualifier ? upper : lower;
        return named with
        {
            Unit = lower.Unit.Length > 0 ? lower.Unit : upper.Unit,
            Stroke = lower.Stroke == default ? upper.Stroke : lower.Stroke,
            Cycle = lower.Cycle ?? upper.Cycle,
        };
    }

    // A heading that is merged over several columns is in the first of them, and the others are empty.
    private void Extend(List<SheetLabel> below)
    {
        var joined = new Dictionary<int, SheetLabel>(headings);
        foreach (var lower in below)
        {
            var column = headings.Keys.Where(column => column <= lower.Cell.Column).DefaultIfEmpty().Max();
            joined[lower.Cell.Column] = column == 0 ? lower : Join(headings[column], lower);
        }

        headings = joined;
    }

    /// <summary>A column that is headed by a stroke alone holds the reading. Two columns of one thing are a fault.</summary>
    private void Settle()
    {
        if (isSettled)
        {
            return;
        }

        isSettled = true;
        var reading = Table.Boxes.FirstOrDefault(box => box.Need == FormNeed.Required && !Table.IsPlanned(box));
        var seen = new Dictionary<object, GridCell>();
        foreach (var (column, heading) in headings.OrderBy(heading => heading.Key).ToList())
        {
            var label = heading.IsQualifier
                ? heading with
                {
                    Box = reading,
                    Known = heading.Stroke != default,
                }
                : heading;
            var meaning = (label.Box?.Path, label.Number, label.Stroke, label.Cycle);
            headings[column] = label.Known ? label : label with { Box = null };
            if (label is { Known: true, Box: not null } && !seen.TryAdd(meaning, label.Cell))
            {
                log.Faults.Add("", label.Cell.Blame(Faults.Texts.Get("form.twice", seen[meaning].Address)));
                headings[column] = label with { Box = null };
            }
        }
    }
}
