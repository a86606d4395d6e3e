using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Walking;

/// <summary>One step down into a message. On a list, a step with neither keys nor an index stands for the whole list.</summary>
/// <param name="Field">The field that is entered.</param>
/// <param name="Keys">A message with the keys of the element that is meant. Superseded elements are passed over.</param>
/// <param name="Index">The element's place, from 0; with keys, its place among those that share them.</param>
internal sealed record PathStep(FieldDescriptor Field, IMessage? Keys = null, int? Index = null)
{
    public bool IsElement => Keys is not null || Index is not null;

    /// <summary>The value in a message, or null if it is absent.</summary>
    public object? Get(IMessage? owner)
    {
        var value = Field.ValueIn(owner);
        if (!IsElement || value is not IList list)
        {
            return value;
        }

        var place = PlaceIn(list);
        return place < list.Count ? list[place] : null;
    }

    /// <summary>Sets the value in a message; null takes it out. An element that the list lacks goes at its end.</summary>
    public void Set(IMessage owner, object? value)
    {
        if (!IsElement)
        {
            Field.PutIn(owner, value);
            return;
        }

        var list = Field.ListIn(owner);
        var place = PlaceIn(list);
        if (place < list.Count)
        {
            list.RemoveAt(place);
        }

        if (value is not null)
        {
            list.Insert(place, value);
        }
    }

    /// <summary>As in a JSON path, <c>points[3]</c>, or with keys as in an entry's subject, <c>points[UP,40]</c>.</summary>
    public override string ToString()
    {
        if (Keys is null)
        {
            return Index is null ? Field.JsonName : $"{Field.JsonName}[{Index}]";
        }

        return Field.JsonName + Spell(Keys) + (Index > 0 ? $"#{Index + 1}" : "");
    }

    private static string Spell(IMessage element) => EntryMarks.Spell(element, element.Descriptor.NamingFields());

    private int PlaceIn(IList list)
    {
        if (Keys is null)
        {
            return Math.Min(Index ?? 0, list.Count);
        }

        var keys = Spell(Keys);
        return Enumerable
            .Range(0, list.Count)
            .Where(place => list[place] is IMessage it && it.WhySuperseded() == "" && Spell(it) == keys)
            .Skip(Index ?? 0)
            .FirstOrDefault(list.Count);
    }
}
