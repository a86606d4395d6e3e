using System.Globalization;
using Calibration.Contracts.Client;
using Calibration.Contracts.Walking;
using Calibration.Registry.Entries;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.Preparation;

/// <summary>Holds what a record gives against the register, and collects each field in which they differ.</summary>
internal sealed class Agreement
{
    private static readonly FieldPath Unit = FieldPath.Of((Device device) => device.Range.Unit);

    private static readonly FieldPath[] Names =
    [
        FieldPath.Of((Device device) => device.Name),
        FieldPath.Of((Device device) => device.Manufacturer),
        FieldPath.Of((Device device) => device.Model),
    ];

    private readonly List<FieldError> faults = [];

    /// <summary>Whether the register says all that is given of a standard.</summary>
    public static bool Holds<T>(T given, T registered)
        where T : class, IMessage, IDeepCloneable<T>
    {
        var agreement = new Agreement();
        agreement.Complete(given, registered, "", isStandard: true);
        return agreement.faults.Count == 0;
    }

    /// <summary>
    /// What is registered, with what only the record has. That may be a name, but none of the values that a standard is
    /// trusted for.
    /// </summary>
    public T Complete<T>(T? given, T registered, string field, bool isStandard)
        where T : class, IMessage, IDeepCloneable<T>
    {
        var whole = registered.Clone();
        foreach (var (path, value) in given?.Leaves().Where(leaf => !IsBlank(leaf.Value)) ?? [])
        {
            var known = path.Get(registered);
            if (IsBlank(known) && (!isStandard || Names.Contains(path)))
            {
                path.Set(whole, value);
            }
            else if (!value.Equals(known) && (path.Equals(Unit) || !IsSameText(value, known)))
            {
                Differ($"{field}.{path}", value, known);
            }
        }

        return whole;
    }

    /// <summary>The register's text, or the record's where the register has none.</summary>
    public string Complete(string given, string? registered, string field)
    {
        if (!IsBlank(given) && !IsBlank(registered) && !IsSameText(given, registered))
        {
            Differ(field, given, registered);
        }

        return (registered ?? "").Or(given);
    }

    public void Differ(string field, object given, object? registered)
    {
        object known = registered is null ? Texts.Get("register.absent") : Format(registered);
        faults.Add(new(field, Texts.Get("register.differs", Format(given), known)));
    }

    public void ThrowIfAny()
    {
        if (faults.Count > 0)
        {
            throw RefusalException.Of(StatusCode.FailedPrecondition, "DIFFERS_FROM_REGISTER", faults);
        }
    }

    private static bool IsBlank(object? value) =>
        value is null || (value is string text && string.IsNullOrWhiteSpace(text));

    // Letter case makes no difference, but in a unit: mPa is not MPa.
    private static bool IsSameText(object given, object? registered) =>
        given is string one && registered is string other && Register.Key(one) == Register.Key(other);

    private static string Format(object value) =>
        value switch
        {
            string text => $"\"{text}\"",
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
