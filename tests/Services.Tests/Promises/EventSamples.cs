using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Services.Tests.Promises;

/// <summary>Every kind of event, and a sample of each in which every property has a value.</summary>
public static class EventSamples
{
    /// <summary>By service and stored name, such as "acquisition/balance_recorded".</summary>
    public static IReadOnlyDictionary<string, Type> Types { get; } =
        ServiceNames
            .All.Select(name => new ServiceIdentity(
                name,
                Assembly.Load($"Calibration.{char.ToUpperInvariant(name[0])}{name[1..]}")
            ))
            .SelectMany(service =>
                service
                    .Classes.Where(type => EventAttribute.NameOf(type) is not null)
                    .Select(type => ($"{service.Name}/{EventAttribute.NameOf(type)}", type))
            )
            .ToDictionary();

    public static IEnumerable<string> Lines() =>
        Types
            .OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair =>
                new JsonObject
                {
                    ["event"] = pair.Key,
                    ["data"] = JsonNode.Parse(EventJson.Write(Sample(pair.Value, "")!)),
                }.ToJsonString()
            );

    private static object? Sample(Type type, string name) =>
        (Nullable.GetUnderlyingType(type) ?? type) switch
        {
            var plain when plain == typeof(string) => name,
            var plain when plain == typeof(byte[]) => new byte[] { 1, 2, 3 },
            var plain when plain == typeof(DateOnly) => new DateOnly(2026, 3, 12),
            var plain when plain == typeof(DateTimeOffset) => DateTimeOffset.UnixEpoch.AddSeconds(1_773_273_600.25),
            var plain when plain == typeof(TimeSpan) => TimeSpan.FromMinutes(90),
            { IsEnum: true } choices => Enum.GetValues(choices).Cast<object>().Last(),
            var plain when plain.IsPrimitive || plain == typeof(decimal) => Convert.ChangeType(2.25, plain, null),
            var message when message.IsAssignableTo(typeof(IMessage)) => Filled(
                (IMessage)Activator.CreateInstance(message)!
            ),
            var many when many.IsAssignableTo(typeof(IEnumerable)) => Collection(many, name),
            var record => Constructed(
                record.GetConstructors().MaxBy(constructor => constructor.GetParameters().Length)!
            ),
        };

    private static object Constructed(ConstructorInfo constructor) =>
        constructor.Invoke([
            .. constructor.GetParameters().Select(parameter => Sample(parameter.ParameterType, parameter.Name!)),
        ]);

    private static object? Collection(Type type, string name)
    {
        var element = JsonSerializer.Serialize(
            Sample(type.GetElementType() ?? type.GenericTypeArguments[^1], name),
            EventJson.Options
        );
        return JsonSerializer.Deserialize(
            type.GenericTypeArguments.Length == 2 ? $$"""{"key": {{element}}}""" : $"[{element}]",
            type,
            EventJson.Options
        );
    }

    // One field is enough to pin the message's type: descriptors.txt holds the rest.
    private static IMessage Filled(IMessage message)
    {
        if (
            message
                .Descriptor.Fields.InFieldNumberOrder()
                .FirstOrDefault(field => field is { FieldType: FieldType.String, IsRepeated: false }) is
            { } text
        )
        {
            text.Accessor.SetValue(message, text.JsonName);
        }

        return message;
    }
}
