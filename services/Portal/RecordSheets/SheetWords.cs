using Calibration.Contracts.Forms;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.RecordSheets;

/// <summary>The places and values of a record, in the words of its form.</summary>
internal sealed class SheetWords(Record record, RecordForm form, Language language)
{
    public string Say(string key, params object?[] arguments) => PortalComponent.Texts.Get(key, arguments).In(language);

    public string Say(Text text) => text.In(language);

    public string Of(FieldDescriptor field) => Glossary.Field(field).In(language);

    /// <summary>Such as "Points Up 40 MPa · Test side · Mass". What every place of a form shares is left out.</summary>
    public string Of(FieldPath path)
    {
        if (path.Steps.Any(step => step.Keys is not null) && form.Boxes.FirstOrDefault(IsItemAt) is { } item)
        {
            return Say(item.Label);
        }

        var tables = form.AllSections.Where(section => section is FormTable && path.IsWithin(section.Home));
        var table = tables.FirstOrDefault(it => it.Home.Steps.Count(step => step.Field.IsRepeated) == 1);
        var names = path
            .Steps.Select((step, depth) => (Step: step, Depth: depth + 1))
            .Where(it =>
                it.Depth >= table?.Depth || table is null && (it.Depth == path.Steps.Length || !IsShared(it.Step.Field))
            )
            .Select(it => Of(it.Step, it.Depth == table?.Depth ? Say(table.Title) : Of(it.Step.Field)));
        return string.Join(" · ", names);

        bool IsItemAt(FormBox box) => box.Path.Equals(path) || box.Path.Parent.Equals(path);
    }

    /// <summary>Which element some keys name. A span is named by its two ends.</summary>
    public string Keys(IMessage? keys)
    {
        if (keys is null)
        {
            return "";
        }

        if (keys.Descriptor.KeyFields() is [{ Name: "lower" } lower, { Name: "upper" } upper])
        {
            return Say("result.range", lower.ValueIn(keys), upper.ValueIn(keys), Unit(upper));
        }

        var words = keys.GivenFields()
            .Select(key => key.Field.Name == "cycle" ? Say("sheet.cycle", key.Value) : WithUnit(key.Value, key.Field));
        return string.Join(' ', words);
    }

    public string Unit(FieldDescriptor field) => Unit(Glossary.Unit(field, record));

    public string Unit(FormBox box) =>
        box.Field.ContainingType == MeasuringRange.Descriptor ? "" : Unit(box.UnitIn(record));

    /// <summary>A value as a person would type it.</summary>
    public string Value(object? value, FieldDescriptor field) => Cells.Format(value, field, language);

    public string WithUnit(object? value, FieldDescriptor field) =>
        value is null ? "" : $"{Value(value, field)} {Unit(field)}".TrimEnd();

    /// <summary>What a box of a few values offers; none for any other. A plain yes is taken back by emptying its box.</summary>
    public IReadOnlyList<string> Choices(FormBox box) =>
        box.Field switch
        {
            { FieldType: FieldType.Bool, HasPresence: false } => [Value(true, box.Field)],
            { FieldType: FieldType.Bool } => [Value(true, box.Field), Value(false, box.Field)],
            { FieldType: FieldType.Enum } =>
            [
                .. box.Field.EnumType.Values.Skip(1).Select(value => Say(Glossary.Enum(value))),
            ],
            _ when box.Field == Gravity.Descriptor.Fields[Gravity.CityFieldNumber] => [.. LocalGravity.Cities.Keys],
            _ => box.Choices,
        };

    private static bool IsShared(FieldDescriptor field) =>
        field.RealContainingOneof is not null || field == Record.Descriptor.Fields[Record.EnvironmentFieldNumber];

    private string Of(PathStep step, string name) =>
        $"{name} {Keys(step.Keys)}".Trim() + (step.Index > 0 ? $" ({step.Index + 1})" : "");

    private string Unit(string symbol) => symbol == "month" ? Say("sheet.months") : symbol;
}
