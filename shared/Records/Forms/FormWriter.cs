using System.Collections;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Json;
using Calibration.Records.Values;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>Lays a record out on its form. A template has spare rows, and leaves what is planned blank.</summary>
internal sealed class FormWriter(Record record, Layout layout, Language language, bool isTemplate)
{
    private const double PageWidth = 140;

    private readonly List<IReadOnlyList<Box>> rows = [];
    private readonly HashSet<IMessage> marked = new(ReferenceEqualityComparer.Instance);

    private bool IsCalibration => !layout.Procedure.StartsWith("JJG", StringComparison.Ordinal);

    public Page Write()
    {
        var title = Faults.Texts.Get(
            IsCalibration ? "form.calibration" : "form.verification",
            Glossary.Procedure(layout.Procedure)
        );
        rows.Add([new(title.In(language), Look.Title, layout.Columns)]);
        rows.Add([new(Faults.Texts.Get("form.hint").In(language), Look.Note, layout.Columns)]);
        foreach (var section in layout.Sections.Where(section => !section.IsNested))
        {
            var elements = Elements(record, section.Home);
            if (section.IsTable)
            {
                WriteTable(section, elements);
                continue;
            }

            foreach (var owner in section.Repeats ? elements.DefaultIfEmpty() : [record])
            {
                WriteBoxes(section, owner);
                foreach (var table in layout.Sections.Where(table => table.IsNested && section.Repeats))
                {
                    WriteTable(table, Elements(owner, table.Home[^1..]));
                }
            }
        }

        WriteLine([
            .. Faults
                .Texts.Get(IsCalibration ? "form.calibrators" : "form.verifiers")
                .In(language)
                .Split('|')
                .Select(name => (name, new Box(null, Look.Text))),
        ]);
        return new(
            Worded(Faults.Texts.Get("form.sheet")),
            [.. Enumerable.Repeat(Math.Min(PageWidth / layout.Columns, 18), layout.Columns)],
            rows,
            IsList: false
        );
    }

    private static List<IMessage?> Elements(IMessage? owner, FieldDescriptor[] steps) =>
        steps.Length > 0 && Parent(owner, steps, 1) is { } parent && steps[^1].Accessor.GetValue(parent) is IList list
            ? [.. list.Cast<IMessage>()]
            : [];

    /// <summary>The message that holds the last of some steps, through the numbered element of any list on the way.</summary>
    private static IMessage? Parent(IMessage? owner, FieldDescriptor[] steps, int number) =>
        steps[..^1].Aggregate(owner, (message, step) => (IMessage?)Get(message, step, number));

    private static object? Get(IMessage? message, FieldDescriptor field, int number) =>
        message is null || !JsonMessageWriter.IsSet(message, field) ? null
        : field.Accessor.GetValue(message) is var value && value is IList list
            ? number <= list.Count ? list[number - 1]
                : null
        : value;

    /// <summary>How many boxes a slot needs for what one message has.</summary>
    private static int Count(IMessage? owner, Slot slot)
    {
        var steps = slot.Steps[slot.Depth..];
        if (Array.FindIndex(steps, step => step.IsRepeated) is >= 0 and var list)
        {
            return Parent(owner, steps[..(list + 1)], 1) is { } holder
                ? ((IList)steps[list].Accessor.GetValue(holder)).Count
                : 0;
        }

        return
            Parent(owner, steps, 1) is { } parent
            && (Get(parent, slot.Field, 1) is not null || slot.Field.Index == 0 && IsEmptyPart(parent, slot))
            ? 1
            : 0;
    }

    private static bool IsEmptyPart(IMessage message, Slot slot) =>
        slot.Steps is [.., { RealContainingOneof: null }, _] && message.CalculateSize() == 0;

    private List<(Slot Slot, int Number)> Columns(IEnumerable<Slot> slots, List<IMessage?> owners) =>
        [
            .. slots.SelectMany(slot =>
                Enumerable
                    .Range(1, owners.Select(owner => Count(owner, slot)).Append(Least(slot)).Max())
                    .Select(number => (slot, number))
            ),
        ];

    // A current that is read across a resistor needs a column for the voltage.
    private int Least(Slot slot) =>
        slot.Field.JsonName == "voltageV" && record.Transmitter?.Resistor is not null ? 1 : slot.Least;

    private void WriteBoxes(Section section, IMessage? owner)
    {
        WriteTitle(section);
        foreach (var line in section.Lines.Select(line => Columns(line, [owner])).Where(line => line.Count > 0))
        {
            var pieces = (line.Count - 1) / layout.Columns + 1;
            foreach (var piece in line.Chunk((line.Count - 1) / pieces + 1))
            {
                WriteLine([
                    .. piece.Select(column =>
                        (LabelOf(column, line), BoxOf(section, owner, column.Slot, column.Number))
                    ),
                ]);
            }
        }
    }

    /// <summary>Labels and their boxes, stretched to the width of the form. The longest get the odd columns.</summary>
    private void WriteLine(List<(string Label, Box Box)> line)
    {
        var wider = Enumerable
            .Range(0, line.Count)
            .OrderByDescending(i => Math.Max(Page.WidthOf(line[i].Label), Room(line[i].Box)))
            .Take(layout.Columns % line.Count)
            .ToList();
        rows.Add([.. line.Select((item, i) => new Box(item.Label, Look.Label, Span(i)))]);
        rows.Add([.. line.Select((item, i) => item.Box with { Span = Span(i) })]);

        int Span(int i) => layout.Columns / line.Count + (wider.Contains(i) ? 1 : 0);
        static int Room(Box box) =>
            box.Look != Look.Text ? 0
            : box.Choices is [_, ..] choices ? choices.Max(Page.WidthOf)
            : 24;
    }

    private void WriteTable(Section section, List<IMessage?> elements)
    {
        if (section.OnlyIfFilled && elements.Count == 0 && !isTemplate)
        {
            return;
        }

        var pairs = section.ByStroke ? StrokePairs.Of(elements!) : null;
        var columns = Columns(pairs is null ? section.Slots : section.PairedSlots, elements);
        var spare = Enumerable.Repeat<(IMessage?, IMessage?)>(
            (null, null),
            !isTemplate ? 0
                : elements.Count > 0 || section.OnlyIfFilled ? 2
                : columns.Count == 2 ? 4
                : 10
        );
        WriteTitle(section);
        rows.Add([.. columns.Select(column => new Box(LabelOf(column, columns), Look.Label))]);
        foreach (var (up, down) in (pairs ?? elements.ConvertAll(element => (element, element))).Concat(spare))
        {
            var boxes = columns.ConvertAll(column =>
                BoxOf(section, column.Slot.Stroke == Stroke.Down ? down : up, column.Slot, column.Number)
            );
            foreach (
                var side in Enumerable
                    .Range(0, columns.Count)
                    .Where(i => !columns[i].Slot.IsPlanned)
                    .GroupBy(i => columns[i].Slot.Stroke)
            )
            {
                // A row with no reading would be taken for a planned one, and left out.
                if (!isTemplate && side.All(i => boxes[i].Value is null))
                {
                    var last = side.Where(i => columns[i].Slot.Steps.Length == section.Home.Length + 1)
                        .OrderBy(i => FieldValues.IsNumber(columns[i].Slot.Field))
                        .Last();
                    boxes[last] = new(Synonyms.First("words.unmeasured").In(language), Look.Number);
                }
            }

            rows.Add(boxes);
        }
    }

    private void WriteTitle(Section section)
    {
        rows.Add([]);
        rows.Add([
            new(
                language == Language.Chinese
                    ? $"【{Worded(Synonyms.First("section." + section.Id))}】"
                    : $"[{Synonyms.First("section." + section.Id)}]",
                Look.Section,
                layout.Columns
            ),
        ]);
        if (isTemplate && Faults.Texts.Find("hint." + section.Id) is { } hint)
        {
            rows.Add([new(hint.In(language), Look.Note, layout.Columns)]);
        }
    }

    private string LabelOf((Slot Slot, int Number) column, List<(Slot Slot, int Number)> line)
    {
        var number = column.Number > 1 || line.Count(other => other.Slot == column.Slot) > 1 ? $" {column.Number}" : "";
        var unit = FieldUnits.SourceOf(column.Slot.Field) == UnitSource.OwnRange ? "" : column.Slot.UnitIn(record);
        return Worded(column.Slot.Name)
            + number
            + (unit.Length == 0 ? "" : $" ({(unit == "month" ? Faults.Texts.Get("form.months").In(language) : unit)})");
    }

    private string Worded(Text text) =>
        IsCalibration
            ? text.In(language)
                .Replace("检定", "校准", StringComparison.Ordinal)
                .Replace("送检", "送校", StringComparison.Ordinal)
            : text.In(language);

    private Box BoxOf(Section section, IMessage? owner, Slot slot, int number)
    {
        var field = slot.Field;
        var parent = Parent(owner, slot.Steps[slot.Depth..], number);
        var look =
            FieldValues.IsNumber(field) ? Look.Number
            : FieldValues.IsDate(field) ? Look.Date
            : Look.Text;
        if (!isTemplate && parent is not null && IsEmptyPart(parent, slot) && marked.Add(parent))
        {
            return new(Synonyms.First("words.emptyPart").In(language), look);
        }

        var value = Get(parent, field, number);
        var choices =
            field.JsonName != "unit" ? FieldValues.Choices(field, language)
            : slot.Steps[0].JsonName is "instrument" or "standard" ? ["Pa", "kPa", "MPa"]
            : slot.Steps[0].JsonName is "meter" ? ["mA", "V"]
            : ["mA", "V", "digital"];
        var exact =
            value is string text
            && look == Look.Text
            && choices.Length == 0
            && (
                FormScanner.IsMistakable(text, section)
                || !Equals(FieldValues.Read(new(1, 1, text), field, "", default).Value, text)
            );
        return new(
            value is null ? null : FieldValues.Show(value, field, language),
            look,
            Choices: choices,
            Exact: exact
        );
    }
}
