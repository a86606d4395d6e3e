using System.Collections;
using Calibration.Contracts.Forms;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf;

namespace Calibration.Records.Forms;

/// <summary>How a form is to be written.</summary>
/// <param name="Format">A workbook is for printing, with values beside their labels. CSV has them under their labels.</param>
/// <param name="Language">That of its labels.</param>
/// <param name="IsTemplate">A template has hints, marks and spare rows, and leaves what is planned blank.</param>
internal sealed record FormStyle(RecordFormat Format, Language Language, bool IsTemplate)
{
    public bool IsWorkbook => Format == RecordFormat.Xlsx;
}

/// <summary>The label and the cells of each box of a form that is being written.</summary>
internal sealed class FormCells(Record record, RecordForm form, FormStyle style)
{
    private const int DigitsOfMass = 10;
    private readonly HashSet<IMessage> marked = new(ReferenceEqualityComparer.Instance);

    public Record Record => record;

    public FormStyle Style => style;

    /// <summary>
    /// The values that a box has in its row, its span or the record, one for each number. A null is a gap, or an empty
    /// message.
    /// </summary>
    public static List<(IMessage Parent, object? Value)> Values(FormSection section, FormBox box, IMessage? owner)
    {
        List<IMessage> parents = owner is null ? [] : [owner];
        foreach (var step in box.Path.Parent.Steps.Skip(section.Depth))
        {
            parents = [.. parents.Select(step.Get).SelectMany(Elements).Cast<IMessage>()];
        }

        if (box.Field.IsRepeated)
        {
            return
            [
                .. parents.SelectMany(parent =>
                    Elements(box.Field.ValueIn(parent)).Concat(Bounds(parent)).Select(value => (parent, (object?)value))
                ),
            ];
        }

        var values = parents.ConvertAll(parent => (Parent: parent, Value: box.Field.ValueIn(parent)));
        return values.Exists(it => it.Value is not null || box.Field.Index == 0 && IsEmptyPart(it.Parent, box))
            ? values
            : [];

        IEnumerable<object> Bounds(IMessage parent) =>
            Elements(box.Bound?.Path.Field.ValueIn(parent))
                .Select(number => new BoundedValue(box.Bound!.Path.Field, (double)number));
    }

    public static IEnumerable<object> Elements(object? value) =>
        value switch
        {
            null => [],
            IList list => list.Cast<object>(),
            _ => [value],
        };

    public string Say(Text text) =>
        (form.Procedure.IsCalibration ? FormTexts.ForCalibration(text) : text).In(style.Language);

    public string Say(string key) => Say(Synonyms.First(key));

    /// <summary>A label with its number and unit, and on a template a star if its box must be filled in.</summary>
    public PageCell Label(FormSection section, FormBox box, Text name, string number = "")
    {
        var isOfOwnRange = FieldUnits.SourceOf(box.Field) == UnitSource.OwnRange;
        var isRequired = style.IsTemplate && box.Need == FormNeed.Required && section.Need == FormNeed.Required;
        var label = WithUnit($"{name.In(style.Language)} {number}".TrimEnd(), isOfOwnRange ? "" : box.UnitIn(record));
        return new(isRequired && (number is "" or "1") ? label + " *" : label, Look.Label);
    }

    public string WithUnit(string name, string unit) =>
        unit.Length == 0 ? name : $"{name} ({(unit == "month" ? Say("form.months") : unit)})";

    /// <summary>The cell of a box's value with this number, from 1.</summary>
    public PageCell Cell(FormSection section, FormBox box, IMessage? owner, int number)
    {
        var (parent, value) = Values(section, box, owner).ElementAtOrDefault(number - 1);
        var look = box.Field switch
        {
            _ when FieldValues.IsNumber(box.Field) => Look.Number,
            _ when FieldValues.IsDate(box.Field) => Look.Date,
            _ => Look.Text,
        };
        if (!style.IsTemplate && parent is not null && IsEmptyPart(parent, box) && marked.Add(parent))
        {
            return new(Say("words.emptyPart"), look);
        }

        var choices = box.Field.Name == "unit" ? UnitChoices(box) : FieldValues.Choices(box.Field, style.Language);
        var offered = box.Choices.Where(choice => choice.All(char.IsLetterOrDigit));
        var isExact =
            value is string text && look == Look.Text && choices.Length == 0 && !ReadsBack(text, section, box);
        return new(
            value is null ? null : FieldValues.Show(value, box.Field, style.Language),
            look,
            Choices: [.. choices, .. offered],
            Exact: isExact
        )
        {
            Room = box.Need > FormNeed.Occasional && box.UnitIn(record) == "kg" ? DigitsOfMass : 0,
        };
    }

    private static bool IsEmptyPart(IMessage parent, FormBox box) =>
        box.Path.Steps is [.., { Field.RealContainingOneof: null }, _] && parent.CalculateSize() == 0;

    private static string[] UnitChoices(FormBox box) =>
        box.Path.Steps[0].Field.FieldNumber switch
        {
            Record.InstrumentFieldNumber or Record.StandardFieldNumber =>
            [
                .. PressureUnit.All.Select(unit => unit.Symbol),
            ],
            Record.MeterFieldNumber => ["mA", "V"],
            Record.AuxiliariesFieldNumber => [],
            _ => ["mA", "V", "digital"],
        };

    private bool ReadsBack(string text, FormSection section, FormBox box)
    {
        var cell = new GridCell(1, 1, text);
        return box.Field == Record.Descriptor.Fields[Record.ProcedureFieldNumber]
            || !FormLabels.Of(form.Procedure).IsMistakable(text, section)
                && !DefinitionRows.IsPiece(cell)
                && (box.Field.Name == "unit" || Equals(FieldValues.Read(cell, box.Field, "", default).Value, text));
    }
}
