using System.Collections;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>Reads the record on a form, and notes the cell of each field.</summary>
internal sealed class FormReader
{
    private readonly Record record = new();
    private readonly Faults faults = new();
    private readonly List<(Cell Cell, string Path, Text Cause)> refused = [];
    private readonly Dictionary<string, string> cells = [];
    private readonly Dictionary<(Part, string, int), Cell> given = [];
    private DecimalMarks marks;
    private bool headingsFollowRange;

    public static OpenedRecord Read(IReadOnlyList<Sheet> sheets)
    {
        var forms = sheets
            .Select(sheet => (Sheet: sheet, Procedure: ProcedureCell(sheet)))
            .Where(form => form.Procedure is not null)
            .ToList();

        // A cover sheet may name the procedure too.
        forms =
            forms.Count > 1
                ? forms.FindAll(form => form.Sheet.Rows.Any(row => row.Cells.Any(Layout.LooksLikeTitle)))
                : forms;
        if (forms is not [(var only, { } cell)])
        {
            throw Faults.Refusal(
                "",
                forms.Count == 0 ? "form.none" : "form.several",
                string.Join(", ", forms.Select(form => Faults.Quote(form.Sheet.Name)))
            );
        }

        var procedure = ProcedureNames.Read(cell);
        return procedure.Error is { } cause
            ? throw new RecordException(new RecordFault("procedure", cell.Blame(cause)))
            : new FormReader().Read(only, Layouts.Of((string)procedure.Value!));
    }

    /// <summary>Whether a cell says "not measured", which keeps its row in the record without a value.</summary>
    public static bool IsUnmeasured(Cell cell) =>
        cell.Kind == CellKind.Text && Synonyms.Match("words.unmeasured", cell.Text);

    private static Cell? ProcedureCell(Sheet sheet)
    {
        var under = sheet
            .Rows.Zip(sheet.Rows.Skip(1), (row, next) =>
                row
                    .Cells.Where(cell => Synonyms.Match("synonym.procedure", cell.Text))
                    .Select(cell => next[cell.Column])
            )
            .SelectMany(found => found)
            .Take(10)
            .ToList();
        return under.Count == 0 ? null : under.MaxBy(cell => ProcedureNames.Read(cell).Error is null);
    }

    private OpenedRecord Read(Sheet sheet, Layout layout)
    {
        var root = new Part(record);
        root.Under([layout.Body], 0).Create();
        var entries = Place(new FormScanner(layout, faults).Scan(sheet), root);
        marks = DecimalMarks.Of(
            entries.Where(placed => FieldValues.ShowsMarks(placed.Entry.Slot.Field)).Select(placed => placed.Entry.Cell)
        );

        // Units first, since numbers are converted to them.
        var units = entries.ToLookup(placed => placed.Entry.Slot.Field.JsonName == "unit");
        units[true].ToList().ForEach(placed => Fill(placed.Entry, placed.Part));
        headingsFollowRange = entries.Exists(placed =>
            FieldUnits.SourceOf(placed.Entry.Slot.Field) == UnitSource.InstrumentRange
            && Units.Find(placed.Entry.Label.Unit) is { } unit
            && unit.Symbol == record.Instrument?.Range?.Unit
        );
        units[false].ToList().ForEach(placed => Fill(placed.Entry, placed.Part));
        foreach (
            var (cell, path, cause) in refused
                .DistinctBy(fault => fault.Cell)
                .OrderBy(fault => (fault.Cell.Row, fault.Cell.Column))
        )
        {
            faults.Add(path, cell.Blame(cause));
        }

        if (faults.Count == 0 && record.Procedure.Length == 0)
        {
            faults.Add("", "form.none");
        }

        faults.ThrowIfAny();
        foreach (var (entry, part) in entries)
        {
            if (part.PathOf(entry.Slot.Field) is { } path)
            {
                cells.TryAdd(path, entry.Cell.Address);
            }
        }

        return new(record, cells);
    }

    /// <summary>Each entry with the message that it belongs in, in the order that lists are to have.</summary>
    private static List<(Entry Entry, Part Part)> Place(List<Block> blocks, Part root)
    {
        var (placed, span, elements) = (new List<(Entry Entry, Part Part, int Element)>(), 0, 0);
        foreach (var (section, rows) in blocks)
        {
            foreach (var row in rows)
            {
                var element = section.IsTable || section.Repeats ? ++elements : 0;
                span = section.Repeats ? element : span;
                var owner =
                    element == 0 ? root : root.Under(section.Home[..^1], span).Under([section.Home[^1]], element);
                placed.AddRange(
                    row.Select(entry =>
                        (entry, owner.Under(entry.Slot.Steps[entry.Slot.Depth..^1], entry.Label.Number), element)
                    )
                );
            }
        }

        return
        [
            .. placed.OrderBy(item => (item.Element, item.Entry.Label.Number)).Select(item => (item.Entry, item.Part)),
        ];
    }

    private void Fill(Entry entry, Part part)
    {
        var (field, cell) = (entry.Slot.Field, entry.Cell);
        if (Scalars.IsBlank(cell))
        {
            return;
        }

        if (IsUnmeasured(cell))
        {
            // Elsewhere than in a table, or than under our own mark for an empty message, it only says that the box is empty.
            if (entry.Slot.Depth > 0 || Synonyms.Match("words.emptyPart", cell.Text))
            {
                part.Create();
            }

            return;
        }

        var value = given.TryAdd((part, field.JsonName, entry.Label.Number), cell)
            ? Value(entry, part)
            : new(null, Faults.Texts.Get("form.twice", given[(part, field.JsonName, entry.Label.Number)].Address));
        if (value.Error is not null)
        {
            Refuse(cell, entry, part, value.Error);
        }
        else if (value.Value is not null && field.IsRepeated)
        {
            var index = ((IList)field.Accessor.GetValue(part.Create())).Add(value.Value);
            cells[$"{part.PathOf(field)}[{index}]"] = cell.Address;
        }
        else if (value.Value is not null)
        {
            field.Accessor.SetValue(part.Create(), value.Value);
        }
    }

    private CellValue Value(Entry entry, Part part)
    {
        var (field, label, symbol) = (entry.Slot.Field, entry.Label, entry.Slot.UnitIn(record));
        var wanted = FieldValues.UnitOf(field, symbol);
        var headed =
            FieldValues.ShowsMarks(field) && label.Unit.Length > 0 ? Units.Find(label.Unit, wanted?.Quantity) : null;
        if (headed is not null && headed != wanted)
        {
            // When no heading has the range's unit, that was changed after the form was made, and either could be the one meant.
            var stale = FieldUnits.SourceOf(field) == UnitSource.InstrumentRange && !headingsFollowRange;
            var key =
                wanted is null ? "cell.unitUnknown"
                : Units.MayBeMilli(label.Unit, headed) ? "cell.milli"
                : headed.Quantity != wanted.Quantity ? "cell.unit"
                : stale ? "form.stale"
                : null;
            if (key is not null)
            {
                Refuse(
                    label.Cell,
                    entry,
                    part,
                    CellValue.Refused(key, label.Cell, key == "cell.milli" ? headed.Symbol : wanted?.Symbol).Error!
                );
                headed = null;
            }
        }

        return FieldValues.Read(entry.Cell, field, symbol, marks, headed);
    }

    private void Refuse(Cell cell, Entry entry, Part part, Text cause)
    {
        part.Create();
        refused.Add((cell, part.PathOf(entry.Slot.Field)!, cause));
    }
}
