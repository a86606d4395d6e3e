using Calibration.Contracts.Terms;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Requests;

/// <summary>The names of fields and columns: <c>entry.Message.jsonName</c>, else <c>entry.jsonName</c>, else the glossary's.</summary>
public static class Labels
{
    private static FileDescriptor RecordFile => Contracts.V1.Record.Descriptor.File;

    public static Text Of(string name) => Find(name) ?? new(name, name);

    public static Text Of(FieldDescriptor field) => Find(field) ?? new(field.JsonName, field.JsonName);

    public static Text? Find(string name) =>
        PortalComponent.Texts.Find("entry." + name)
        ?? Unless(name, Glossary.Input(name))
        ?? Unless(name, Glossary.Value(name));

    public static Text? Find(FieldDescriptor field) =>
        PortalComponent.Texts.Find($"entry.{field.ContainingType.Name}.{field.JsonName}")
        ?? (field.File == RecordFile ? Unless(field.JsonName, Glossary.Field(field)) : Find(field.JsonName));

    /// <summary>A choice's name: the portal's, under a key such as <c>Review.State.ToCheck</c>, else the glossary's.</summary>
    public static Text? Find(EnumValueDescriptor choice)
    {
        var type = choice.EnumDescriptor;
        var key = $"{type.ContainingType?.Name}.{type.Name}.{Enum.ToObject(type.ClrType, choice.Number)}";
        return PortalComponent.Texts.Find(key.TrimStart('.')) ?? Unless(choice.Name, Glossary.Enum(choice));
    }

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

    // The glossary answers a name that it lacks with that name.
    private static Text? Unless(string name, Text found) => found.Chinese == name ? null : found;
}
