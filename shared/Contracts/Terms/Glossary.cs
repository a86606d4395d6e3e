using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Terms;

/// <summary>
/// The names that workbooks, documents and pages share, in the regulations' own terms. An id without a name stands for itself.
/// Any <c>*.texts.tsv</c> file of this assembly can add names, under the keys given with each method.
/// </summary>
public static class Glossary
{
    private static readonly TextCatalog Catalog = new(typeof(Glossary).Assembly);

    /// <summary>A field's name, without its unit: <c>field.Message.jsonName</c>, else <c>field.jsonName</c>.</summary>
    public static Text Field(FieldDescriptor field) =>
        Catalog.Find($"field.{NameOf(field.ContainingType)}.{field.JsonName}") ?? Find("field", field.JsonName);

    /// <summary>A field's unit; empty if it has none, or if it depends on a part of the record that is not given.</summary>
    public static string Unit(FieldDescriptor field, Record? record = null) =>
        FieldUnits.SourceOf(field) switch
        {
            UnitSource.InstrumentRange => record?.Instrument?.Range?.Unit ?? "",
            UnitSource.Output => OutputUnit(record),
            UnitSource.Name => FieldUnits.InName(field.JsonName),
            _ => "",
        };

    /// <summary>A choice's name, <c>enum.Enum.VALUE</c>; empty for an unspecified one.</summary>
    public static Text Enum(EnumValueDescriptor value) =>
        value.Number == 0
            ? new("", "")
            : Catalog.Find($"enum.{value.EnumDescriptor.Name}.{value.Name}") ?? new(value.Name, value.Name);

    /// <summary>The name of a judged item, such as <c>fall_rate</c>: <c>item.id</c>.</summary>
    public static Text Item(string id) => Find("item", id);

    /// <summary>An item's name in one procedure, where that words it differently: <c>item.procedure.id</c>, else <c>item.id</c>.</summary>
    public static Text Item(string id, string procedure) => Catalog.Find($"item.{procedure}.{id}") ?? Item(id);

    /// <summary>The name of a result, such as <c>a0Cm2</c>, without its unit: <c>value.name</c>.</summary>
    public static Text Value(string name) => Find("value", name);

    /// <summary>The unit that a result's name carries; empty if it carries none.</summary>
    public static string ValueUnit(string name) => FieldUnits.InName(name);

    /// <summary>A result's unit, including those that follow the instrument's range or output.</summary>
    public static string ValueUnit(string name, Record record) =>
        Evaluating
            .Procedures.All.OrderByDescending(procedure => procedure.Body.FieldNumber == (int)record.BodyCase)
            .Select(procedure => procedure.Results(record, new()).Find(name)?.Unit)
            .FirstOrDefault(unit => unit is not null)
        ?? ValueUnit(name);

    /// <summary>The name of an input of an uncertainty budget: <c>input.id</c>, else that of the field with this name.</summary>
    public static Text Input(string id) => Catalog.Find("input." + id) ?? Find("field", id);

    /// <summary>A verdict's name.</summary>
    public static Text Verdict(Verdict verdict) => Find("enum.Verdict", verdict.ToString().ToUpperInvariant());

    /// <summary>What a procedure applies to, such as 液体活塞式压力计: <c>procedure.id</c>.</summary>
    public static Text Procedure(string procedure) => Find("procedure", procedure);

    private static string OutputUnit(Record? record)
    {
        var procedure = Evaluating.Procedures.All.FirstOrDefault(known =>
            known.Body.FieldNumber == (int?)record?.BodyCase
        );
        var unit = procedure?.Output(record)?.Unit;
        return (unit == "digital" ? record?.Instrument?.Range?.Unit : unit) ?? "";
    }

    private static Text Find(string kind, string id) => Catalog.Find($"{kind}.{id}") ?? new(id, id);

    private static string NameOf(MessageDescriptor message) => message.FullName[(message.File.Package.Length + 1)..];
}
