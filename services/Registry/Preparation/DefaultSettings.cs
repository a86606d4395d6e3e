using System.Collections;
using Calibration.Contracts.Evaluating;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Registry.Preparation;

/// <summary>An instrument's default settings: a part of a record's body. They are handled by the fields' options, whatever the procedure.</summary>
internal static class DefaultSettings
{
    /// <summary>Whether a record holds nothing but settings of a procedure.</summary>
    public static bool AreFor(Record settings, ProcedureInfo? procedure) =>
        settings.Given().All(field => field == procedure?.Body) && HoldsOnlySettings(settings);

    /// <summary>Gives a message what it lacks. An entry, such as a gravity, is taken whole or not at all.</summary>
    public static void Fill(IMessage target, IMessage settings)
    {
        foreach (var field in settings.Given())
        {
            var value = field.Accessor.GetValue(settings);
            if (field.IsRepeated && field.Accessor.GetValue(target) is IList { Count: 0 } list)
            {
                foreach (var element in (IList)value)
                {
                    list.Add(element);
                }
            }
            else if (!target.Has(field))
            {
                field.Accessor.SetValue(target, value);
            }
            else if (value is IMessage nested && KindOf(field) == EntryKind.Unspecified)
            {
                Fill((IMessage)field.Accessor.GetValue(target), nested);
            }
        }
    }

    /// <summary>The field of a procedure's body that says whether the verification is mandatory; null if it has none.</summary>
    public static FieldDescriptor? MandatoryField(this ProcedureInfo procedure) =>
        procedure.Body.MessageType.FindFieldByName("mandatory");

    public static IEnumerable<FieldDescriptor> Given(this IMessage message) =>
        message.Descriptor.Fields.InFieldNumberOrder().Where(message.Has);

    public static bool Has(this IMessage message, FieldDescriptor field) =>
        field.HasPresence
            ? field.Accessor.HasValue(message)
            : field.Accessor.GetValue(message) switch
            {
                IList list => list.Count > 0,
                string text => !string.IsNullOrWhiteSpace(text),
                var value => Convert.ToDouble(value, System.Globalization.CultureInfo.InvariantCulture) != 0,
            };

    private static bool HoldsOnlySettings(IMessage message) =>
        message
            .Given()
            .All(field =>
                KindOf(field) is EntryKind.Unspecified or EntryKind.Setting
                && field.Name is not ("previous" or "mandatory")
                && field.Accessor.GetValue(message) switch
                {
                    IMessage nested => HoldsOnlySettings(nested),
                    IList list => list.OfType<IMessage>().All(HoldsOnlySettings),
                    _ => true,
                }
            );

    private static EntryKind KindOf(FieldDescriptor field) =>
        field.GetOptions()?.GetExtension(EntryOptionsExtensions.Entry) ?? EntryKind.Unspecified;
}
