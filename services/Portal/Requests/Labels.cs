using Calibration.Contracts.Terms;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Requests;

/// <summary>The names of fields and columns: <c>entry.Message.jsonName</c>, else <c>entry.jsonName</c>, else the glossary's.</summary>
public static class Labels
{
    public static Text Of(string name) => PortalComponent.Texts.Find("entry." + name) ?? Glossary.Input(name);

    public static Text Of(FieldDescriptor field) =>
        PortalComponent.Texts.Find($"entry.{field.ContainingType.Name}.{field.JsonName}")
        ?? (field.File == Contracts.V1.Record.Descriptor.File ? Glossary.Field(field) : Of(field.JsonName));

    /// <summary>What helps to fill a field in: <c>about.Message.jsonName</c>, else <c>about.jsonName</c>.</summary>
    public static Text? About(FieldDescriptor field) =>
        PortalComponent.Texts.Find($"about.{field.ContainingType.Name}.{field.JsonName}")
        ?? PortalComponent.Texts.Find("about." + field.JsonName);

    public static Text With(this Text name, string unit) =>
        unit switch
        {
            "" => name,
            "month" => PortalComponent.Texts.Get("entry.in_months", name),
            _ => new($"{name.English} ({unit})", $"{name.Chinese}（{unit}）"),
        };
}
