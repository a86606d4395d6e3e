using System.Collections;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Walking;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Registry.Preparation;

/// <summary>
/// An instrument's default settings: a part of a record's body. They are handled by the fields' options, whatever the
/// procedure.
/// </summary>
internal static class DefaultSettings
{
    /// <summary>Whether a record holds nothing but settings of a procedure.</summary>
    public static bool AreFor(Record settings, ProcedureInfo? procedure) =>
        settings.GivenFields().All(given => given.Field == procedure?.Body)
        && settings.Leaves().SelectMany(leaf => leaf.Path.Steps).All(step => IsSetting(step.Field, procedure!));

    /// <summary>Gives a message what it lacks. An entry, such as a gravity, is taken whole or not at all.</summary>
    public static void Fill(IMessage target, IMessage settings)
    {
        foreach (var (field, value) in settings.GivenFields())
        {
            switch (field.ValueIn(target))
            {
                case null:
                    foreach (var element in value as IList ?? new[] { value })
                    {
                        field.PutIn(target, element);
                    }

                    break;
                case IMessage present when field.IsContainer():
                    Fill(present, (IMessage)value);
                    break;
            }
        }
    }

    private static bool IsSetting(FieldDescriptor field, ProcedureInfo procedure) =>
        field.MarkedKind() is EntryKind.Unspecified or EntryKind.Setting
        && field != procedure.PreviousField
        && field != procedure.MandatoryField;
}
