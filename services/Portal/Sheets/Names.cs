using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

/// <summary>The places of a record, in the words of the printed form.</summary>
internal sealed class Names(Record record, Language language)
{
    public string Of(FieldDescriptor field) => Glossary.Field(field).In(language);

    /// <summary>Such as "Points Up 40 MPa · Test side · Mass". The steps that every place of a form shares are left out.</summary>
    public string Of(IReadOnlyList<Step> steps) =>
        string.Join(
            " · ",
            steps
                .Where(
                    (step, index) =>
                        index > 0
                        || (
                            step.Field.ContainingOneof is null or { IsSynthetic: true }
                            && step.Field.JsonName != "environment"
                        )
                )
                .Where(step => step.Field.JsonName != "crossFloat" || step == steps[^1])
                .Select(step =>
                    $"{Of(step.Field)} {Keys(step.Keys)} {(step.Nth > 0 ? $"({step.Nth + 1})" : "")}".Trim()
                )
        );

    public string Keys(IMessage? keys) =>
        keys switch
        {
            null => "",
            Transmitter.Types.Span span => Say("result.range", span.Lower, span.Upper, record.Instrument.Range?.Unit),
            _ => string.Join(
                ' ',
                keys.Descriptor.Keys()
                    .Where(key => key.In(keys) is not null)
                    .Select(key => key.Name == "cycle" ? Say("sheet.cycle", key.In(keys)) : WithUnit(key.In(keys), key))
            ),
        };

    public string Say(string key, params object?[] arguments) => PortalComponent.Texts.Get(key, arguments).In(language);

    public string Unit(FieldDescriptor field) =>
        Glossary.Unit(field, record) is var unit && unit == "month" ? Say("sheet.months") : unit;

    /// <summary>A value as a person would type it.</summary>
    public string Value(object? value, FieldDescriptor field) => Cells.Format(value, field, language);

    public string WithUnit(object? value, FieldDescriptor field) =>
        value is null ? "" : $"{Value(value, field)} {Unit(field)}".TrimEnd();

    /// <summary>What a field of a few values offers; none for any other.</summary>
    public IReadOnlyList<string> Choices(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.Bool => field.HasPresence ? [Value(true, field), Value(false, field)] : [Value(true, field)],
            FieldType.Enum =>
            [
                .. field
                    .EnumType.Values.Where(value => value.Number != 0)
                    .Select(value => Glossary.Enum(value).In(language)),
            ],
            _ => [],
        };
}
