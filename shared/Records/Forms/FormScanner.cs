using Calibration.Contracts.Forms;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>Goes down a sheet that has our sections' titles, and pairs each cell with its label.</summary>
/// <param name="form">The labels.</param>
/// <param name="log">Where faults go.</param>
/// <param name="isBeside">Whether its values mostly stand beside their labels, and not under them.</param>
internal sealed class FormScanner(FormLabels form, ScanLog log, bool isBeside)
{
    private const int MostRowsAbove = 50;
    private readonly List<SheetBlock> blocks = [];
    private readonly List<GridCell> captions = [];
    private readonly HashSet<int> labelColumns = [];

    // The row of labels whose values are still to come, or the table that is being read.
    private SheetLabel[]? open;
    private TableScanner? table;
    private int rowsAbove;
    private bool isSkipping;
    private bool isSigned;

    private SheetBlock Block => blocks[^1];

    private SectionLabels Labels => form[Block.Section];

    public List<SheetBlock> Scan(GridSheet sheet)
    {
        var margins = Margins(sheet);
        var first = form[form.Form.Sections[0]];
        var labels = sheet
            .Rows.TakeWhile(row => !row.Cells.Any(IsLaterTitle))
            .SelectMany(row => row.Cells)
            .Where(cell => first.Find(cell).Box is not null);
        labelColumns.UnionWith(
            labels.GroupBy(cell => cell.Column).Where(column => column.Count() > 1).Select(column => column.Key)
        );
        foreach (var whole in sheet.Rows)
        {
            var row = whole with { Cells = Array.FindAll(whole.Cells, cell => !margins.Contains(cell.Column)) };
            if (Array.FindAll(row.Cells, cell => !cell.Repeated) is [_, ..] own)
            {
                ScanRow(row, own);
            }
        }

        Close();
        return blocks;
    }

    private static bool IsMostlyLabels(SheetLabel[] found) =>
        found.Count(label => label.Known) >= Math.Max(2, found.Length / 2.0);

    private bool IsLaterTitle(GridCell cell) =>
        FormLabels.LooksLikeTitle(cell) && form.Titled(cell.Text)?.Id != form.Form.Sections[0].Id;

    // A column that is added beside the whole form, headed "Remarks" at its top, is for people.
    private HashSet<int> Margins(GridSheet sheet)
    {
        var above = sheet.Rows.TakeWhile(row => !row.Cells.Any(FormLabels.LooksLikeTitle)).Count();
        var tops = sheet.Rows.Take(above + 2).SelectMany(row => row.Cells).DistinctBy(cell => cell.Column);
        return
        [
            .. tops.Where(top => Synonyms.Match("words.margin", top.Text))
                .Take(2)
                .Where(IsAside)
                .Select(top => top.Column),
        ];

        bool IsAside(GridCell top) =>
            !sheet.Rows.Any(row =>
                row.Number > top.Row && form.Form.AllSections.Any(it => form[it].Find(row[top.Column]).Box is not null)
            );
    }

    private void ScanRow(GridRow row, GridCell[] cells)
    {
        var isUnderLabels = open is not null && row.Number == open[0].Cell.Row + 1;
        if (
            Array.Find(cells, cell => FormLabels.LooksLikeTitle(cell) && form.Titled(cell.Text) is not null) is
            { Text: not null } title
        )
        {
            Close();
            blocks.Add(new(form.Titled(title.Text)!));
            (isSkipping, isSigned) = (false, false);
            log.Stray(cells.Where(cell => cell.Text != title.Text && !FormLabels.IsNote(cell)));
        }
        else if (blocks.Count == 0)
        {
            ScanAbove(cells);
        }
        else if (cells.Any(cell => FormLabels.LooksLikeTitle(cell) && Synonyms.Match("form.results", cell.Text)))
        {
            Close();
            isSkipping = true;
        }
        else if (cells is [var alone] && !isUnderLabels && FormLabels.LooksLikeTitle(alone))
        {
            Lose(alone, "form.title");
        }
        else if (!isSkipping && (isUnderLabels && !isBeside || cells is not [var note] || !FormLabels.IsNote(note)))
        {
            ScanInSection(row, Array.ConvertAll(cells, Labels.Find), isUnderLabels);
        }
    }

    // Anything may stand above the form, but for labels whose title is gone.
    private void ScanAbove(GridCell[] cells)
    {
        var least = isBeside ? 2 : 3;
        if (isSkipping || ++rowsAbove > MostRowsAbove)
        {
            return;
        }

        if (
            form.Form.AllSections.Any(section => cells.Count(cell => form[section].Find(cell).Box is not null) >= least)
        )
        {
            Lose(cells[0], "form.noTitle");
        }
    }

    private void ScanInSection(GridRow row, SheetLabel[] found, bool isUnderLabels)
    {
        var hasLabel = found.Any(label => label.Known);
        if (table is not null && (!IsMostlyLabels(found) || table.FurtherHeadings(row) is not null))
        {
            table.Take(row);
        }
        else if (open is not null && (!hasLabel || isUnderLabels && !isBeside && !IsMostlyLabels(found)))
        {
            TakeUnder(row with { Cells = Array.ConvertAll(found, label => label.Cell) });
        }
        else if (hasLabel)
        {
            Begin(row, found);
        }
        else if (!isSigned)
        {
            TakeUnlabelled(found);
        }
    }

    private void Begin(GridRow row, SheetLabel[] found)
    {
        captions.Clear();
        Close();

        // What follows the names of those who sign, such as their dates, is theirs.
        isSigned |= found.Any(label => Synonyms.Match("words.signers", label.Cell.Text));
        if (Block.Section is FormTable)
        {
            table = new(Block, Labels, log, row);
        }
        else if (HasValuesBeside(found))
        {
            TakeBeside(found);
        }
        else
        {
            open = found;
            Array.ForEach(Array.FindAll(found, label => !label.Known), label =>
                log.Unknown(label.Cell, Block.Section, Labels)
            );
        }
    }

    // Among labels that stand above their values, a word that is no label is more likely a wrong one than a value.
    private bool HasValuesBeside(SheetLabel[] found)
    {
        if (isBeside)
        {
            return found.Any(label => !label.Known) || found.Length == 1 && found[0].Box is null;
        }

        var runs = ValuesBeside.Split(found, (label, _) => label.Known || Labels.IsMisspelt(label.Cell));
        return runs.All(run =>
            run.Label.Known && run.Cells.Count > 0 && run.Cells.TrueForAll(cell => !LabelText.HasUnit(cell.Text))
        );
    }

    private void TakeBeside(SheetLabel[] found)
    {
        foreach (var (label, cells) in ValuesBeside.Split(found, IsLabel))
        {
            var unknown = label.Known ? [] : new[] { label.Cell };
            foreach (var cell in (label.Box is null ? unknown : ValuesBeside.Add(Block, label, cells)).Take(1))
            {
                log.Unknown(cell, Block.Section, Labels);
            }
        }
    }

    // What stands in a label's own box is its value, however like a label it is. CSV does not tell how wide a label was.
    private bool IsLabel(SheetLabel found, SheetLabel? before)
    {
        if (before?.Box is not null && found.Cell.Column == before.Cell.Column + before.Cell.Span)
        {
            return found.Box is not null && before.Cell.Span == 1;
        }

        return found.Known || labelColumns.Contains(found.Cell.Column) && Labels.IsMisspelt(found.Cell);
    }

    private void TakeUnder(GridRow row)
    {
        var labels = open!;
        open = null;
        if (isBeside && row.Cells.Any(Labels.IsMisspelt))
        {
            log.Unknown(row.Cells.First(Labels.IsMisspelt), Block.Section, Labels);
            return;
        }

        log.Stray(row.Cells.Where(cell => !isSigned && !labels.Any(label => label.Cell.Column == cell.Column)));
        foreach (var label in labels.Where(label => label.Box is not null))
        {
            var earlier = Block
                .Rows[0]
                .Find(it =>
                    it.Label.Cell.Row == label.Cell.Row && it.Box == label.Box && it.Label.Number == label.Number
                );
            if (earlier is not null)
            {
                log.Faults.Add("", label.Cell.Blame(Faults.Texts.Get("form.twice", earlier.Label.Cell.Address)));
                continue;
            }

            Block.Rows[0].Add(new(label, row[label.Cell.Column]));
        }
    }

    // A few words between a title and its labels are a caption, provided that the labels do come.
    private void TakeUnlabelled(SheetLabel[] found)
    {
        var isFirst = Block.Rows is [] or [[]];
        if (
            isFirst
            && found is [{ Cell: { Kind: CellKind.Text } words }]
            && Numeral.Of(Typing.Fold(words.Text)) is null
        )
        {
            captions.Add(words);
        }
        else if (isBeside && Block.Section is not FormTable)
        {
            TakeBeside(found);
        }
        else
        {
            log.Stray(found.Select(label => label.Cell));
        }
    }

    // Boxes that were left empty still have their place, so that a missing value can be asked for by its cell.
    private void Close()
    {
        log.Stray(captions);
        captions.Clear();
        table = null;
        if (open is { } labels && isBeside)
        {
            open = null;
            TakeBeside(Array.FindAll(labels, label => label.Known));
        }
        else if (open is not null)
        {
            TakeUnder(new(open[0].Cell.Row + 1, []));
        }
    }

    // What follows cannot be understood, and would only bury the one fault under many.
    private void Lose(GridCell cell, string key)
    {
        log.Refuse(cell, key);
        (isSkipping, open, table) = (true, null, null);
    }
}
