using System.Collections;
using Calibration.Contracts.Walking;
using Google.Protobuf;

namespace Calibration.Bench.Spooling;

/// <summary>Adds readings to the bench's own copy of a record, as the server adds them to the verification.</summary>
internal static class RecordMerge
{
    public static void Add(IMessage record, IMessage readings, string reason)
    {
        foreach (var (field, value) in readings.DeepCopy().GivenFields())
        {
            if (field.IsRepeated)
            {
                foreach (var element in (IList)value)
                {
                    AddTo(field.ListIn(record), element, field.IsContainer(), reason);
                }
            }
            else if (field.IsContainer() && field.ValueIn(record) is IMessage whole)
            {
                Add(whole, (IMessage)value, reason);
            }
            else
            {
                field.PutIn(record, value);
            }
        }
    }

    private static void AddTo(IList list, object element, bool isContainer, string reason)
    {
        var standing = list.OfType<IMessage>()
            .FirstOrDefault(old =>
                old.WhySuperseded().Length == 0 && EntryMarks.KeyText(old) == EntryMarks.KeyText(element)
            );
        if (standing is null)
        {
            list.Add(element);
        }
        else if (isContainer)
        {
            Add(standing, (IMessage)element, reason);
        }
        else if (reason.Length == 0)
        {
            list[list.IndexOf(standing)] = element;
        }
        else
        {
            standing.Descriptor.SupersededField()!.PutIn(standing, reason);
            list.Add(element);
        }
    }
}
