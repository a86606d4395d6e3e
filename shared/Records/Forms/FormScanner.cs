using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>A cell, filled or not, and the label above it.</summary>
internal sealed record Entry(Label Label, Slot Slot, Cell Cell);

/// <summary>What a sheet has under one title: a list of entries for each row of a table, or one list for all of its boxes.</summary>
internal sealed record Block(Section Section, List<List<Entry>> Rows);

/// <summary>Goes down a sheet and pairs each cell with its label. No filled cell of the form is passed over without a fault.</summary>
internal sealed class FormScanner(Layout layout, Faults faults)
{
    private readonly List<Block> blocks = [];
    private readonly HashSet<Cell> reported = [];
    private readonly List<Cell> captions = [];
    private Dictionary<int, Label>? labels;
    private int labelRow;
    private int rowsAbove;
    private bool lost;

    public List<Block> Scan(Sheet sheet)
    {
        var margins = Margins(sheet);
        foreach (
            var row in sheet.Rows.Select(row =>
                row with
                {
                    Cells = Array.FindAll(row.Cells, cell => !margins.Contains(cell.Column)),
                }
            )
        )
        {
            if (Array.FindAll(row.Cells, cell => !cell.Repeated) is [_, ..] own)
            {
                ScanRow(row, own);
            }
        }

        CloseBoxes();
        return blocks.ConvertAll(block =>
            block.Section.IsTable ? block with { Rows = TableRows.Readings(block) } : block
        );
    }

    /// <summary>Whether a text would be taken for something else than a value of its section.</summary>
    public static bool IsMistakable(string text, Section section) =>
        new Cell(1, 1, text) is var cell
        && (
            Layout.LooksLikeTitle(cell)
            || section.Find(cell).Known
            || IsNote(cell)
            || Synonyms.Match("words.total", text)
            || FormReader.IsUnmeasured(cell)
        );

    private static bool IsNote(Cell cell) =>
        cell.Kind == CellKind.Text
        && (
            cell.Text.StartsWith("# ", StringComparison.Ordinal)
            || cell.Text.IndexOfAny([':', '：']) is > 0 and var colon
                && Synonyms.Match("words.footnote", cell.Text[..colon])
        );

    // A column that is added beside the whole form, headed "Remarks" at its top, is for people.
    private HashSet<int> Margins(Sheet sheet) =>
        [
            .. sheet
                .Rows.Take(sheet.Rows.TakeWhile(row => !row.Cells.Any(Layout.LooksLikeTitle)).Count() + 2)
                .SelectMany(row => row.Cells)
                .DistinctBy(cell => cell.Column)
                .Where(top => Synonyms.Match("words.unread", top.Text))
                .Take(2)
                .Where(top =>
                    !sheet.Rows.Any(row =>
                        row.Number > top.Row
                        && row[top.Column] is { Text.Length: > 0 } cell
                        && layout.Sections.Exists(section => section.Find(cell).Slot is not null)
                    )
                )
                .Select(cell => cell.Column),
        ];

    private void ScanRow(Row row, Cell[] cells)
    {
        var section = blocks.LastOrDefault()?.Section;
        var underLabels = labels is not null && row.Number == labelRow + 1 && section?.IsTable == false;
        if (cells.Select(layout.Titled).FirstOrDefault(titled => titled is not null) is { } next)
        {
            CloseBoxes();
            blocks.Add(
                new(
                    next,
                    next.IsTable
                        ? []
                        :
                        [
                            [],
                        ]
                )
            );
            lost = false;
            Stray(cells.Where(cell => layout.Titled(cell) != next && !IsNote(cell)));
        }
        else if (section is null)
        {
            // Anything may stand above the form, but for labels whose title is gone.
            if (
                !lost
                && ++rowsAbove <= 50
                && layout.Sections.Exists(known => cells.Count(cell => known.Find(cell).Slot is not null) >= 3)
            )
            {
                Lose(cells[0], "form.noTitle");
            }
        }
        else if (cells is [var alone] && !underLabels && Layout.LooksLikeTitle(alone))
        {
            Lose(alone, "form.title");
        }
        else if (!lost && (underLabels || cells is not [var note] || !IsNote(note)))
        {
            ScanInSection(row, cells, section, underLabels);
        }
    }

    private void ScanInSection(Row row, Cell[] cells, Section section, bool underLabels)
    {
        var found = Array.ConvertAll(cells, section.Find);
        var known = found.Count(label => label.Known);
        if (underLabels || section.IsTable && labels is not null ? known >= 2 && 2 * known >= cells.Length : known >= 1)
        {
            captions.Clear();
            CloseBoxes();
            (labels, labelRow) = (found.ToDictionary(label => label.Cell.Column), row.Number);
            foreach (
                var same in found.Where(label => label.Slot is not null).GroupBy(label => (label.Slot, label.Number))
            )
            {
                foreach (var twice in same.Skip(1))
                {
                    faults.Add("", twice.Cell.Blame(Faults.Texts.Get("form.twice", same.First().Cell.Address)));
                    labels[twice.Cell.Column] = twice with { Slot = null };
                }
            }

            found.Where(label => !label.Known && !section.IsTable).ToList().ForEach(label => Unknown(label, section));
        }
        else if (labels is null)
        {
            // A few words between a title and its labels are a caption, provided that the labels do come.
            var first =
                blocks[^1].Rows is [] or [[]]
                && cells is [{ Kind: CellKind.Text } alone]
                && Numeral.Of(Typing.Fold(alone.Text)) is null;
            Stray(first ? [] : cells);
            captions.AddRange(first ? cells : []);
        }
        else if (!section.IsTable)
        {
            blocks[^1].Rows[0].AddRange(Entries(row with { Cells = cells }, section));
            labels = null;
        }
        else if (
            blocks[^1].Rows.Count == 0
            && cells.All(cell => Scalars.IsBlank(cell) || Units.InBrackets(cell.Text) is not null)
        )
        {
            labels = labels.ToDictionary(
                label => label.Key,
                label => label.Value with { Unit = Units.InBrackets(row[label.Key].Text) ?? label.Value.Unit }
            );
        }
        else if (!(cells[0].Kind == CellKind.Text && Synonyms.Match("words.total", cells[0].Text)))
        {
            blocks[^1].Rows.Add(Entries(row, section));
        }
    }

    private List<Entry> Entries(Row row, Section section)
    {
        Stray(row.Cells.Where(cell => !labels!.ContainsKey(cell.Column)));
        foreach (var label in labels!.Values.Where(label => !label.Known && !Scalars.IsBlank(row[label.Cell.Column])))
        {
            Unknown(label, section);
        }

        return
        [
            .. labels
                .Values.Where(label => label.Slot is not null)
                .Select(label => new Entry(label, label.Slot!, row[label.Cell.Column]))
                .Where(entry => entry.Label.Number <= 1 || entry.Cell.Text.Length > 0),
        ];
    }

    // Boxes that were left empty still have their place, so that a missing value can be asked for by its cell.
    private void CloseBoxes()
    {
        Stray(captions);
        captions.Clear();
        if (labels is not null && !blocks[^1].Section.IsTable)
        {
            blocks[^1].Rows[0].AddRange(Entries(new(labelRow + 1, []), blocks[^1].Section));
        }

        labels = null;
    }

    private void Stray(IEnumerable<Cell> cells)
    {
        foreach (var cell in cells.Where(cell => !Scalars.IsBlank(cell) && !cell.Repeated))
        {
            Refuse(cell, "form.stray");
        }
    }

    private void Unknown(Label label, Section section)
    {
        if (reported.Add(label.Cell))
        {
            var nearest = section.Nearest(label.Cell);
            Refuse(
                label.Cell,
                nearest is null ? "form.label" : "form.misspelt",
                Synonyms.First("section." + section.Id),
                nearest
            );
        }
    }

    // What follows cannot be understood, and would only bury the one fault under many.
    private void Lose(Cell cell, string key)
    {
        Refuse(cell, key);
        (lost, labels) = (true, null);
    }

    private void Refuse(Cell cell, string key, params object?[] more) =>
        faults.Add("", cell.Blame(CellValue.Refused(key, cell, more).Error!));
}
