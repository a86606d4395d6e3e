using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>
/// A message within a record, present or not, whose fields are read by their JSON names. Reading never stops at a fault, so that all are
/// found at once: a needed value that cannot be had is noted and gives a stand-in, and <see cref="Complete"/> discards whatever was built from one.
/// </summary>
internal sealed class Part(IMessage? message, MessageDescriptor type, string path, FaultLog log)
{
    private const decimal StandIn = 1;

    private static readonly ConcurrentDictionary<MessageDescriptor, Dictionary<string, FieldDescriptor>> FieldsByName =
        new();

    private Dictionary<string, FieldDescriptor>? fields;

    public bool IsPresent => message is not null;

    public IReadOnlyList<RecordFault> Faults => log.Faults;

    public bool HasBadValue => log.HasBadValue;

    public Part this[string name] => Within(Field(name));

    public static Part Root(Record record) => new(record, Record.Descriptor, "", new());

    /// <summary>The same part, read without noting its faults.</summary>
    public Part Quietly() => new(message, type, path, new());

    /// <summary>The elements of a list, less those that are superseded.</summary>
    public IReadOnlyList<Part> Each(string name)
    {
        var elementType = Field(name).MessageType;
        var superseded = elementType.FindFieldByName("superseded");
        return
        [
            .. (Value(name) as IList ?? Array.Empty<IMessage>())
                .Cast<IMessage>()
                .Select((element, index) => (Element: element, Index: index))
                .Where(entry => superseded?.Accessor.GetValue(entry.Element) is not string { Length: > 0 })
                .Select(entry => new Part(entry.Element, elementType, Indexed(name, entry.Index), log)),
        ];
    }

    /// <summary>What each element of a list gives, leaving out those that are not complete.</summary>
    public IReadOnlyList<T> Each<T>(string name, Func<Part, T> read)
        where T : class => [.. Each(name).Select(element => Complete(() => read(element))).OfType<T>()];

    /// <summary>What <paramref name="read"/> builds; null if a value that it needed could not be had.</summary>
    public T? Complete<T>(Func<T?> read)
    {
        var gaps = log.Gaps;
        var result = read();
        (var complete, log.Gaps) = (log.Gaps == gaps, gaps);
        return complete ? result : default;
    }

    public bool Has(string name) => message is not null && Field(name).Accessor.HasValue(message);

    /// <summary>A number; null if it is absent, or so bad that <see cref="Screen"/> has refused it.</summary>
    public decimal? Number(string name) =>
        message is not null && Field(name) is var field && field.Accessor.HasValue(message)
            ? Usable(field, field.Accessor.GetValue(message))
            : null;

    public decimal Need(string name) => Number(name) ?? Lack(name, StandIn);

    public decimal? NeedIf(bool needed, string name) => needed ? Need(name) : Number(name);

    public IReadOnlyList<decimal> Numbers(string name) =>
        [.. (Value(name) as IEnumerable<double> ?? []).Select(number => Usable(Field(name), number)).OfType<decimal>()];

    public string Text(string name) => Value(name) as string ?? "";

    public bool Flag(string name) => Value(name) is true;

    /// <summary>A date; null if it is absent or refused.</summary>
    public DateOnly? Date(string name) =>
        CivilDates.Parse(Text(name))
        ?? (Text(name).Length == 0 ? null : Refuse<DateOnly?>(name, null, "date", Text(name)));

    /// <summary>A choice, as the library's enum that has the same numbers; null if it is unspecified.</summary>
    public T? Choice<T>(string name)
        where T : struct, Enum =>
        Value(name) is { } value && Enum.ToObject(typeof(T), value) is T choice && Enum.IsDefined(choice)
            ? choice
            : null;

    public T NeedChoice<T>(string name)
        where T : struct, Enum => Choice<T>(name) ?? Lack(name, Enum.GetValues<T>()[0]);

    /// <summary>Notes that a field is absent, and gives a stand-in for it.</summary>
    public T Lack<T>(string name, T standIn, string key = "missing")
    {
        log.Add(PathOf(name), missing: true, key);
        return standIn;
    }

    /// <summary>Notes that a field is bad, and gives a stand-in for it.</summary>
    public T Refuse<T>(string name, T standIn, string key, params object[] arguments)
    {
        log.Add(PathOf(name), missing: false, key, arguments);
        return standIn;
    }

    /// <summary>Notes that a field is bad, if it is.</summary>
    public void RefuseIf(bool bad, string name, string key, params object[] arguments)
    {
        if (bad)
        {
            log.Add(PathOf(name), missing: false, key, arguments);
        }
    }

    /// <summary>Refuses each number in this part and below it that is out of its bounds, and each unknown choice, whether it is used or not.</summary>
    public void Screen()
    {
        foreach (var field in type.Fields.InDeclarationOrder())
        {
            var (name, value) = (field.JsonName, field.Accessor.GetValue(message));
            switch (value)
            {
                case null or string or bool or ICollection { Count: 0 }:
                    break;
                case IMessage:
                    Within(field).Screen();
                    break;
                case IList<double> numbers:
                    for (var index = 0; index < numbers.Count; index++)
                    {
                        Bounds.Of(field).Check(numbers[index], Indexed(name, index), log);
                    }

                    break;
                case IList when field.FieldType == FieldType.Message:
                    Each(name).ToList().ForEach(element => element.Screen());
                    break;
                case double or int when field.Accessor.HasValue(message):
                    Bounds.Of(field).Check(Convert.ToDouble(value, CultureInfo.InvariantCulture), PathOf(name), log);
                    break;
                case Enum choice:
                    RefuseIf(!Enum.IsDefined(choice.GetType(), choice), name, "choice", choice);
                    break;
                default:
                    break;
            }
        }
    }

    private static decimal? Usable(FieldDescriptor field, object value) =>
        Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && Bounds.Of(field).Contains(number)
            ? Rounding.ToDecimal(number)
            : null;

    private Part Within(FieldDescriptor field) =>
        new(
            message is null ? null : field.Accessor.GetValue(message) as IMessage,
            field.MessageType,
            PathOf(field.JsonName),
            log
        );

    private object? Value(string name) => message is null ? null : Field(name).Accessor.GetValue(message);

    private FieldDescriptor Field(string name) =>
        (
            fields ??= FieldsByName.GetOrAdd(type, type =>
                type.Fields.InDeclarationOrder().ToDictionary(field => field.JsonName)
            )
        ).TryGetValue(name, out var field)
            ? field
            : throw new ArgumentException($"{type.Name} has no field {name}.", nameof(name));

    private string PathOf(string name) => path.Length == 0 ? name : $"{path}.{name}";

    private string Indexed(string name, int index) =>
        string.Create(CultureInfo.InvariantCulture, $"{PathOf(name)}[{index}]");
}
