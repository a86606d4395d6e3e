using System.Globalization;
using Calibration.Contracts.Client;
using Calibration.Registry.Entries;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.Preparation;

/// <summary>Holds what a record gives against the register, and collects each field in which they differ.</summary>
internal sealed class Agreement
{
    private readonly List<FieldError> faults = [];

    public static bool Holds(Device given, Device registered)
    {
        var agreement = new Agreement();
        agreement.Complete(given, registered, "", isStandard: true);
        return agreement.faults.Count == 0;
    }

    /// <summary>The registered device, with what only the record has. That may be a name, but none of the values that a standard is trusted for.</summary>
    public Device Complete(Device? given, Device registered, string field, bool isStandard)
    {
        var whole = registered.Clone();
        Compare(given ?? new(), whole, field, isStandard);
        return whole;
    }

    public void Differ(string field, object given, object? registered) =>
        faults.Add(
            new(
                field,
                Texts.Get(
                    "register.differs",
                    Format(given),
                    registered is null ? Texts.Get("register.absent") : Format(registered)
                )
            )
        );

    public void ThrowIfAny()
    {
        if (faults.Count > 0)
        {
            throw Refusal.Of(StatusCode.FailedPrecondition, "DIFFERS_FROM_REGISTER", faults);
        }
    }

    private static string Format(object value) =>
        value switch
        {
            string text => $"\"{text}\"",
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private void Compare(IMessage given, IMessage whole, string path, bool isStandard)
    {
        foreach (var field in given.Given())
        {
            var (value, registered) = (
                field.Accessor.GetValue(given),
                whole.Has(field) ? field.Accessor.GetValue(whole) : null
            );
            if (value is IMessage nested)
            {
                var part = (IMessage?)registered ?? field.MessageType.Parser.ParseFrom(ByteString.Empty);
                Compare(nested, part, $"{path}.{field.JsonName}", isStandard);
                field.Accessor.SetValue(whole, registered is null && part.CalculateSize() == 0 ? null : part);
            }
            else if (registered is null && (!isStandard || field.Name is "name" or "manufacturer" or "model"))
            {
                field.Accessor.SetValue(whole, value);
            }
            else if (
                !value.Equals(registered)
                && !(
                    field.Name != "unit"
                    && (value, registered) is (string one, string other)
                    && Register.Key(one) == Register.Key(other)
                )
            )
            {
                Differ($"{path}.{field.JsonName}", value, registered);
            }
        }
    }
}
