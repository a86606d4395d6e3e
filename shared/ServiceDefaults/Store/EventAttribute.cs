using System.Collections.Concurrent;
using System.Reflection;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Marks an event, and pins the name under which it is stored and hashed. That name and the event's JSON are permanent.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EventAttribute(string name) : Attribute
{
    private static readonly ConcurrentDictionary<Type, string?> Names = new();

    public string Name { get; } = name;

    /// <summary>Null for a type that is no event.</summary>
    public static string? NameOf(Type type) =>
        Names.GetOrAdd(type, type => type.GetCustomAttribute<EventAttribute>()?.Name);
}
