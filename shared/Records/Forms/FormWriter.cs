using System.Globalization;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Google.Protobuf;

namespace Calibration.Records.Forms;

/// <summary>Lays a record out on its form: what the work needs, and all that has a value. Use each instance once.</summary>
internal sealed class FormWriter(Record record, RecordForm form, FormStyle style)
{
    private const int CsvColumns = 8;
    private const int LeastColumns = 10;
    private readonly FormCells cells = new(record, form, style);
    private readonly List<IReadOnlyList<PageCell>> rows = [];
    private readonly Dictionary<FieldPath, string> addresses = [];
    private int columns;

    public Page Write()
    {
        var parts = form.Sections.SelectMany(Parts).ToList();
        columns = style.IsWorkbook
            ? parts.Select(part => part.Table?.Width ?? 0).Append(LeastColumns).Max()
            : CsvColumns;
        WriteHead();
        foreach (var (section, owner, table) in parts)
        {
            if (section == form.Sections[^1] && style.IsWorkbook)
            {
                WriteResults();
            }

            WriteTitle(section.Title, style.IsTemplate ? section.Hint : null);
            if (table is null)
            {
                WriteBoxes(new BoxLines(cells, columns).Boxes(section, owner), isFixed: section is FormBoxes);
            }
            else
            {
                rows.AddRange(table.Lines(rows.Count + 1, columns, addresses));
            }
        }

        WriteSignatures();
        var printed = rows.Count;
        rows.AddRange(DefinitionRows.Write(record.Definition).Select(text => new PageCell[] { new(text, Look.Note) }));
        var (widths, isLandscape) = ColumnWidths.Of(rows, columns);
        return new(cells.Say("form.sheet"), widths, rows) { IsLandscape = isLandscape, PrintedRows = printed };
    }

    /// <summary>A section as often as it is written, each time with the message that holds its boxes, or with its table.</summary>
    private IEnumerable<(FormSection Section, IMessage? Owner, TableLines? Table)> Parts(FormSection section) =>
        section switch
        {
            FormTable table => TableOf(table, table.Home.Get(record)),
            FormGroup group => Elements(group.Home.Get(record))
                .DefaultIfEmpty()
                .SelectMany(owner =>
                    group
                        .Tables.SelectMany(it => TableOf(it, it.Home.Field.ValueIn(owner)))
                        .Prepend((group, owner, null))
                ),
            _ when section.Need > FormNeed.Rare
                    || section.Boxes.Any(box => FormCells.Values(section, box, record).Count > 0) =>
            [
                (section, record, null),
            ],
            _ => [],
        };

    private static List<IMessage> Elements(object? list) => [.. FormCells.Elements(list).Cast<IMessage>()];

    private IEnumerable<(FormSection, IMessage?, TableLines?)> TableOf(FormTable table, object? list)
    {
        var isWanted = list is not null || table.Need >= (style.IsTemplate ? FormNeed.Occasional : FormNeed.Optional);
        return isWanted ? [(table, null, new(cells, table, Elements(list)))] : [];
    }

    private void WriteHead()
    {
        WriteAcross(form.Title.In(style.Language), Look.Title);
        if (style.IsWorkbook)
        {
            WriteAcross(cells.Say("form.number"), Look.Note);
        }

        if (style.IsTemplate)
        {
            WriteAcross(cells.Say(style.IsWorkbook ? "form.hintBeside" : "form.hintUnder"), Look.Note);
        }
    }

    private void WriteTitle(Text title, Text? hint)
    {
        rows.Add([]);
        WriteAcross(style.Language == Language.Chinese ? $"【{title.Chinese}】" : $"[{title.English}]", Look.Section);
        if (hint is not null)
        {
            WriteAcross(cells.Say("form.note") + cells.Say(hint), Look.Note);
        }
    }

    private void WriteAcross(string text, Look look) => rows.Add([new(text, look, style.IsWorkbook ? columns : 1)]);

    // A span's own boxes are referred to relatively, so that a copy of its section refers to its own.
    private void WriteBoxes(List<LabelledCells> boxes, bool isFixed = true)
    {
        foreach (var row in boxes.Count == 0 ? [] : new BoxLines(cells, columns).Rows(boxes))
        {
            rows.Add([.. row.Select(it => it.Cell)]);
            var (column, mark) = (1, isFixed ? "$" : "");
            foreach (var (cell, path) in row)
            {
                if (path is not null)
                {
                    addresses[path] = $"{mark}{GridCell.Letters(column)}{mark}{rows.Count}";
                }

                column += cell.Span;
            }
        }
    }

    /// <summary>Each item with its limit, and room for the result. That is for people, and is not read.</summary>
    private void WriteResults()
    {
        var items = form.Plan?.Items.Where(item => item.Required).ToList() ?? [];
        if (items.Count == 0)
        {
            return;
        }

        WriteTitle(new(cells.Say("form.results"), cells.Say("form.results")), null);
        int[] spans = [columns - 7, 1, 2, 2, 2];
        var headings = cells.Say(Faults.Texts.Get("form.resultColumns")).Split('|');
        rows.Add([.. headings.Zip(spans, (heading, span) => new PageCell(heading, Look.Label, span))]);
        foreach (var item in items)
        {
            var limit =
                $"{(item.LimitIsMinimum ? "≥" : "≤")} {item.Limit.ToString("G6", CultureInfo.InvariantCulture)} {item.Unit}";
            string?[] texts =
            [
                form.Procedure.ItemName(item.Id).In(style.Language),
                item.Clause,
                item.HasLimit ? limit : null,
                null,
                null,
            ];
            rows.Add([.. texts.Zip(spans, (text, span) => new PageCell(text, Look.Text, span))]);
        }
    }

    private void WriteSignatures()
    {
        var signers = Faults.Texts.Get(form.Procedure.IsCalibration ? "form.calibrators" : "form.verifiers");
        var names = signers.In(style.Language).Split('|');
        if (style.IsWorkbook && !form.Procedure.IsCalibration)
        {
            WriteBoxes([LabelledCells.Blank(cells.Say("form.conclusion"))]);
        }

        WriteBoxes([
            .. names.SelectMany(name => new[] { name, cells.Say("form.signedOn") }).Select(LabelledCells.Blank),
        ]);
    }
}
