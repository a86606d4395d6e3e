using System.Collections;
using Calibration.ServiceDefaults.Api;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Services.Tests.Limits;

/// <summary>A value that no request may hold, and the places of a message where it fits.</summary>
internal sealed record BadValue(object Value, string Cause)
{
    public static IReadOnlyList<BadValue> All { get; } =
    [
        new(double.NaN, "must be a finite number"),
        new(double.PositiveInfinity, "must be a finite number"),
        new(double.NegativeInfinity, "must be a finite number"),
        new("a\0b", "holds NUL"),
        new(new string('长', 8193), "may have up to"),
    ];

    public static string PathOf(FieldDescriptor[] place) =>
        string.Join(
            '.',
            place.Select(field => field.JsonName + (field is { IsRepeated: true, IsMap: false } ? "[0]" : ""))
        );

    /// <summary>The way to each field that could hold it. A map is one place, for its key or for its value.</summary>
    public IEnumerable<FieldDescriptor[]> PlacesIn(MessageDescriptor message, params MessageDescriptor[] outer) =>
        message
            .Fields.InFieldNumberOrder()
            .SelectMany(field =>
                field switch
                {
                    { IsMap: true } => field.MessageType.Fields.InFieldNumberOrder().Any(Fits)
                        ?
                        [
                            [field],
                        ]
                        : [],
                    { FieldType: FieldType.Message } when !outer.Contains(field.MessageType) => PlacesIn(
                            field.MessageType,
                            [.. outer, message]
                        )
                        .Select(rest => (FieldDescriptor[])[field, .. rest]),
                    _ => Fits(field)
                        ?
                        [
                            [field],
                        ]
                        : [],
                }
            );

    public void PutIn(IMessage message, FieldDescriptor[] place)
    {
        var field = place[0];
        var value = place.Length == 1 ? ValueFor(field) : field.MessageType.Parser.ParseFrom([]);
        if (value is IMessage inner)
        {
            PutIn(inner, place[1..]);
        }

        switch (field.Accessor.GetValue(message))
        {
            case IDictionary map when Fits(field.MessageType.Fields[2]):
                map["key"] = value;
                break;
            case IDictionary map:
                map[value] = Activator.CreateInstance(map.GetType().GenericTypeArguments[1]);
                break;
            case IList list:
                list.Add(value);
                break;
            default:
                field.Accessor.SetValue(message, value);
                break;
        }
    }

    // A definition is a whole file, and has a limit of its own.
    private object ValueFor(FieldDescriptor field) =>
        Value is string { Length: > RequestLimits.SecretLength }
        && field is { FullName: "calibration.v1.PinnedDefinition.text" } or { Name: "definition_text" }
            ? new string('长', RequestLimits.DefinitionLength + 1)
            : Value;

    private bool Fits(FieldDescriptor field) =>
        field.FieldType == (Value is double ? FieldType.Double : FieldType.String);
}
