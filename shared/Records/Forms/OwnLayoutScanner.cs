using System.Text.RegularExpressions;
using Calibration.Contracts.Forms;
using Calibration.Contracts.Walking;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>
/// Goes down a sheet that a lab laid out itself, with no titles of ours. A label belongs to the section that has it. One that several
/// have, as each device has a name, belongs to the section in hand until it comes again, and then to the next.
/// </summary>
internal sealed partial class OwnLayoutScanner(FormLabels form, ScanLog log)
{
    private readonly List<SheetBlock> blocks = [];
    private readonly List<FormSection> sections = [.. form.Form.Sections.Where(section => section is not FormTable)];
    private int inHand;
    private FormTable? titledTable;
    private TableScanner? table;
    private bool isSigned;

    public List<SheetBlock> Scan(GridSheet sheet)
    {
        for (var index = 0; index < sheet.Rows.Count; index++)
        {
            var row = sheet.Rows[index];
            var next = sheet.Rows.ElementAtOrDefault(index + 1);
            if (TakeInTable(row) || row.Cells.All(cell => cell.Repeated || FormLabels.IsNote(cell)))
            {
                continue;
            }

            var cells = Parts(row);
            if (
                cells.TrueForAll(IsKnown)
                && cells.Count > 1
                && next?.Cells.Any(IsLabel) == false
                && TableOf(row) is null
            )
            {
                cells.ForEach(label => Take(label, [next[label.Column]]));
                log.Stray(next.Cells.Where(cell => !cells.Exists(label => label.Column == cell.Column)));
                index++;
            }
            else if (index > 0 || cells.Count > 1 || IsKnown(cells[0]))
            {
                TakeBeside(cells);
            }
        }

        return blocks;
    }

    /// <summary>A row's cells, with 送检单位：甲化工厂 taken as a label and its value, and less the numbers of 3.绝缘电阻.</summary>
    private List<GridCell> Parts(GridRow row) => [.. row.Cells.Where(cell => !cell.Repeated).SelectMany(Parts)];

    private IEnumerable<GridCell> Parts(GridCell cell)
    {
        var label = cell with { Text = ItemNumber().Replace(cell.Text, "") };
        var colon = label.Text.IndexOfAny([':', '：']);
        if (cell.Kind != CellKind.Text || colon <= 0 || colon == label.Text.Length - 1)
        {
            return [IsLabel(label) ? label : cell];
        }

        var (before, after) = (
            label with
            {
                Text = label.Text[..(colon + 1)],
            },
            label with
            {
                Text = label.Text[(colon + 1)..].Trim(),
            }
        );
        return IsKnown(label) || !IsKnown(before) && form.Titled(before.Text) is null
            ? [cell]
            : [before, .. Parts(after)];
    }

    private bool IsKnown(GridCell cell) => sections.Exists(section => form[section].Find(cell).Known);

    private bool IsLabel(GridCell cell) => cell is { Kind: CellKind.Text, Text: [.., ':' or '：'] } || IsKnown(cell);

    private bool TakeInTable(GridRow row)
    {
        var hasNumber = row.Cells.Any(cell => !cell.Repeated && Numeral.Of(Typing.Fold(cell.Text)) is { Unit: "" });
        if (table is not null && (table.FurtherHeadings(row) is not null || hasNumber && !Parts(row).Exists(IsLabel)))
        {
            table.Take(row);
            return true;
        }

        table = null;
        if (hasNumber || TableOf(row) is not { } headed)
        {
            return false;
        }

        blocks.Add(new(headed));
        (table, titledTable) = (new(blocks[^1], form[headed], log, row), null);
        return true;
    }

    /// <summary>
    /// The table that a row is the headings of: the one whose title it follows, else the best fit, and of those the
    /// most needed.
    /// </summary>
    private FormTable? TableOf(GridRow row)
    {
        var tables = titledTable is null
            ? form
                .Form.AllSections.OfType<FormTable>()
                .Where(it => it.Element.SupersededField() is not null || it.Need == FormNeed.Required)
            : [titledTable];
        var fits = tables
            .Select(table => (Table: table, Found: Array.ConvertAll(row.Cells, form[table].Find)))
            .Where(fit => fit.Found.Count(label => label.Box is not null || label.IsQualifier) >= 2)
            .OrderByDescending(fit => (fit.Found.Count(label => label.Known), fit.Table.Need));
        return fits.FirstOrDefault().Table;
    }

    private void TakeBeside(List<GridCell> cells)
    {
        var found = cells.Select(cell => new SheetLabel(cell, IsLabel(cell)));
        foreach (var (label, values) in ValuesBeside.Split(found, (label, _) => label.Known))
        {
            Take(label.Cell, values);
        }
    }

    private void Take(GridCell label, List<GridCell> values)
    {
        isSigned |= Synonyms.Match("words.signers", label.Text);
        var owners = sections.FindAll(section => form[section].Find(label).Box is not null);
        if (owners.Count == 0 || isSigned && Synonyms.Match("words.unread", label.Text) && owners[0].Id != "remarks")
        {
            TakeUnowned(label, values);
            return;
        }

        var section = owners.Count == 1 ? owners[0] : NextToLack(label, owners);
        var block = blocks.FindLast(block => block.Section.Id == section.Id);
        if (block is null || section is FormGroup && Has(block, label))
        {
            blocks.Add(block = new(section));
        }

        log.Stray(ValuesBeside.Add(block, form[section].Find(label), values));
    }

    private void TakeUnowned(GridCell label, List<GridCell> values)
    {
        var titled = form.Titled(label.Text);
        if (titled is not null && values.Count == 0)
        {
            titledTable = titled as FormTable;
            inHand = titled is FormTable ? inHand : sections.FindIndex(section => section.Id == titled.Id);
        }
        else if (!IsKnown(label) && !(isSigned && !IsLabel(label)))
        {
            var nearest = sections.Find(section => form[section].IsMisspelt(label)) ?? sections[inHand];
            log.Unknown(label, nearest, form[nearest]);
            log.Stray(values);
        }
    }

    private FormSection NextToLack(GridCell label, List<FormSection> owners)
    {
        var onward = owners.Where(section => sections.IndexOf(section) >= inHand);
        var section = onward.FirstOrDefault(
            it => !blocks.Exists(block => block.Section.Id == it.Id && Has(block, label)),
            owners[0]
        );
        var isOfSeveral = owners.DistinctBy(it => form[it].Find(label).Box!.Path).Count() > 1;
        if (!isOfSeveral)
        {
            return owners.Find(it => it.Boxes.Contains(form[it].Find(label).Box)) ?? owners[0];
        }

        inHand = sections.IndexOf(section);
        return section;
    }

    private bool Has(SheetBlock block, GridCell label)
    {
        var path = form[block.Section].Find(label).Box!.Path;
        return block.Rows[0].Exists(value => value.Box.Path.IsWithin(path));
    }

    [GeneratedRegex(@"^[(（]?[0-9]{1,2}[.、．)）]\s*(?=\p{L})")]
    private static partial Regex ItemNumber();
}
